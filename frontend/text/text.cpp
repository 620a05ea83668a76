#include "frontend/text/text.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <array>

namespace ainfc::frontend {

namespace {

bool is_continuation_byte(char byte) { return (byte & 0xC0) == 0x80; }

}  // namespace

Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return {lead};
  const Character invalid{lead, 1, false};
  const std::size_t bytes = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < bytes) return invalid;
  char32_t code = lead & (0x7F >> bytes);
  for (const char byte : text.substr(1, bytes - 1)) {
    if (!is_continuation_byte(byte)) return invalid;
    code = (code << 6) | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 5> kSmallest = {0, 0, 0x80, 0x800, 0x10000};
  const bool is_valid = code >= kSmallest[bytes] && code <= 0x10FFFF && !is_surrogate(code);
  return is_valid ? Character{code, bytes} : invalid;
}

std::string_view first_characters(std::string_view text, std::size_t count) {
  std::size_t end = 0;
  for (; count > 0 && end < text.size(); --count) end += first_character(text.substr(end)).bytes;
  return text.substr(0, end);
}

std::uint32_t count_characters(std::string_view utf8) {
  return static_cast<std::uint32_t>(utf8.size() -
                                    std::ranges::count_if(utf8, is_continuation_byte));
}

void append_utf8(std::string& text, char32_t character) {
  if (character < 0x80) {
    text += static_cast<char>(character);
    return;
  }
  const int trailing = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80U >> trailing) | (character >> (6 * trailing)));
  for (int i = trailing - 1; i >= 0; --i) {
    text += static_cast<char>(0x80U | ((character >> (6 * i)) & 0x3FU));
  }
}

char32_t next_character(std::string_view utf8, std::size_t& position) {
  const Character character = first_character(utf8.substr(position));
  position += character.bytes;
  return character.code;
}

std::string counted(std::uint64_t count, std::string_view noun, std::string_view plural) {
  std::string digits = std::to_string(count);
  for (std::size_t at = digits.size(); at > 3;) digits.insert(at -= 3, ",");
  if (count == 1) return fmt::format("1 {}", noun);
  return plural.empty() ? fmt::format("{} {}s", digits, noun)
                        : fmt::format("{} {}", digits, plural);
}

}  // namespace ainfc::frontend
