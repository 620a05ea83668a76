#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "ir/source.hpp"

namespace ainfc::frontend {

struct Character {
  char32_t code = 0;
  std::size_t bytes = 1;
  bool is_valid = true;  ///< If not, it is one byte that is no UTF-8, and `code` is that byte.
};

/// The text must not be empty.
Character first_character(std::string_view text);

/// The longest start of the text that has at most that many characters.
std::string_view first_characters(std::string_view text, std::size_t count);

inline bool is_surrogate(char32_t code) { return code >= 0xD800 && code <= 0xDFFF; }

std::uint32_t count_characters(std::string_view utf8);
void append_utf8(std::string& text, char32_t character);
/// The character at `position`, which moves past it.
char32_t next_character(std::string_view utf8, std::size_t& position);

inline std::string_view text_of(std::string_view text, const ir::Span& span) {
  return text.substr(span.begin, span.end - span.begin);
}

/// From the start of `first` to the end of `last`.
inline ir::Span cover(ir::Span first, const ir::Span& last) {
  first.end = last.end;
  return first;
}

/// `1 step`, `12,000 steps`. The plural is the noun with an `s`, unless it is given.
std::string counted(std::uint64_t count, std::string_view noun, std::string_view plural = {});

}  // namespace ainfc::frontend
