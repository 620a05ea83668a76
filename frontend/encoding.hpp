#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace ainfc::frontend {

/// Windows1252 stands for Latin-1 too, and for any bytes that are not valid UTF-8.
enum class Charset : std::uint8_t { Utf8, Utf16Little, Utf16Big, Windows1252 };
enum class LineEnd : std::uint8_t { Lf, CrLf, Cr };

/// A file's text, and how it was saved.
struct DecodedText {
  std::string text;  ///< Valid UTF-8 with "\n" line ends and no byte-order mark.
  Charset charset = Charset::Utf8;
  bool has_byte_order_mark = false;
  std::vector<LineEnd> line_ends;  ///< One for each "\n" of `text`.
  bool is_binary = false;          ///< The bytes are no text in any of the charsets.
};

DecodedText decode(std::string_view bytes);

/// The bytes of `text`, an edited `original.text`, saved the way the original was. Unchanged lines
/// keep their own line ends; new lines get the most common one.
std::string encode(std::string_view text, const DecodedText& original);

}  // namespace ainfc::frontend
