#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "ir/source.hpp"

namespace ainfc::frontend {

inline bool is_continuation_byte(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

std::uint32_t count_characters(std::string_view utf8);
void append_utf8(std::string& text, char32_t character);
/// The character at `position`, which moves past it. The text must be valid.
char32_t next_character(std::string_view utf8, std::size_t& position);

inline std::string_view text_of(std::string_view text, const ir::Span& span) {
  return text.substr(span.begin, span.end - span.begin);
}

/// From the start of `first` to the end of `last`.
inline ir::Span cover(ir::Span first, const ir::Span& last) {
  first.end = last.end;
  return first;
}

/// As "1 argument" or "2 arguments".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace ainfc::frontend
