#include "frontend/text.hpp"

#include <algorithm>

namespace ainfc::frontend {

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
  const auto lead = static_cast<unsigned char>(utf8[position++]);
  if (lead < 0x80) return lead;
  const int trailing = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
  char32_t character = lead & (0x3FU >> trailing);
  for (int i = 0; i < trailing; ++i) {
    character = (character << 6) | (static_cast<unsigned char>(utf8[position++]) & 0x3FU);
  }
  return character;
}

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

}  // namespace ainfc::frontend
