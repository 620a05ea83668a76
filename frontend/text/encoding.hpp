#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace ainfc::frontend {

enum class Charset : std::uint8_t {
  Utf8,
  Utf16Little,
  Utf16Big,
  Windows1252,  ///< Or Latin-1.
  Mixed,        ///< UTF-8, to which an editor has added characters in Windows-1252.
};
enum class LineEnd : std::uint8_t { Lf, CrLf, Cr };

/// A file's text, and how it was saved.
struct DecodedText {
  std::string text;  ///< Valid UTF-8 with "\n" line ends and no byte-order mark.
  Charset charset = Charset::Utf8;
  /// For Charset::Mixed: whether each use of a character beyond ASCII was a byte of Windows-1252.
  std::map<char32_t, std::vector<bool>> was_one_byte;
  bool has_byte_order_mark = false;
  std::vector<LineEnd> line_ends;  ///< One for each "\n" of `text`.
  bool is_binary = false;          ///< The bytes are no text in any of the charsets.
};

DecodedText decode(std::string_view bytes);

/// The bytes of `text`, an edited `original.text`, saved the way the original was. Unchanged lines
/// keep their own line ends; new lines get the most common one.
std::string encode(std::string_view text, const DecodedText& original);

}  // namespace ainfc::frontend
