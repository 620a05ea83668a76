#pragma once

#include <compare>
#include <cstdint>
#include <string>

namespace ainfc::ir {

using FileId = std::uint32_t;

/// The file that was named on the command line.
inline constexpr FileId kMainFile = 0;

struct SourceFile {
  std::string name;
  std::string text;  ///< UTF-8 with "\n" line ends, whatever the file was saved as.
  bool is_stdlib = false;
};

/// A stretch of a file. Generated code has line 0.
struct Span {
  FileId file = kMainFile;
  std::uint32_t begin = 0;  ///< Byte offsets into SourceFile::text.
  std::uint32_t end = 0;
  std::uint32_t line = 0;    ///< Of `begin`, from 1.
  std::uint32_t column = 0;  ///< Of `begin`, in characters, from 1.

  bool holds(const Span& inner) const {
    return file == inner.file && begin <= inner.begin && inner.end <= end;
  }

  auto operator<=>(const Span&) const = default;
};

}  // namespace ainfc::ir
