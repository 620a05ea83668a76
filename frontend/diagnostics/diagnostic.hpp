#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ir/source.hpp"

namespace ainfc::frontend {

enum class Severity : std::uint8_t { Error, Warning };

/// All text is valid UTF-8, but `source_line` can hold tabs and control characters.
struct Diagnostic {
  Severity severity = Severity::Error;
  std::string file;
  std::uint32_t line = 0;    ///< From 1; 0 if the problem has no place, such as a bad `-D`.
  std::uint32_t column = 0;  ///< In characters, from 1. A tab is one character.
  std::uint32_t length = 0;  ///< How many characters of `source_line` to underline.
  std::string source_line;
  std::string message;
  std::string hint;  ///< May be empty.
};

/// A diagnostic that points at `span`, which lies in `file`.
Diagnostic diagnose(Severity severity, const ir::SourceFile& file, const ir::Span& span,
                    std::string message, std::string hint = {});

bool has_errors(const std::vector<Diagnostic>& diagnostics);

}  // namespace ainfc::frontend
