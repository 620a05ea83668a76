#include "frontend/text/encoding.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "frontend/text/line_ends.hpp"
#include "frontend/text/text.hpp"

namespace ainfc::frontend {
namespace {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

/// Bytes 0x80 to 0x9F; every other byte is its own code point. The five unassigned ones are kept as
/// control characters, so that any bytes can be written back.
constexpr std::u32string_view kWindows1252 = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";

bool is_utf8(std::string_view bytes) {
  while (!bytes.empty()) {
    const Character character = first_character(bytes);
    if (!character.is_valid) return false;
    bytes.remove_prefix(character.bytes);
  }
  return true;
}

/// Windows-1252 can look like UTF-8 for a character, but hardly for a whole line.
bool has_utf8_line(std::string_view bytes) {
  const auto is_beyond_ascii = [](char byte) { return (byte & 0x80) != 0; };
  while (!bytes.empty()) {
    const std::string_view line = bytes.substr(0, bytes.find_first_of("\r\n"));
    if (std::ranges::any_of(line, is_beyond_ascii) && is_utf8(line)) return true;
    bytes.remove_prefix(std::min(line.size() + 1, bytes.size()));
  }
  return false;
}

/// Without a byte-order mark, UTF-16 shows as a zero in every other byte of mostly ASCII text.
Charset detect_charset(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return Charset::Utf16Little;
  if (bytes.starts_with("\xFE\xFF")) return Charset::Utf16Big;
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
  if (zeros[1] > bytes.size() / 4) return Charset::Utf16Little;
  if (zeros[0] > bytes.size() / 4) return Charset::Utf16Big;
  if (is_utf8(bytes)) return Charset::Utf8;
  return bytes.starts_with(kByteOrderMark) || has_utf8_line(bytes) ? Charset::Mixed
                                                                   : Charset::Windows1252;
}

std::optional<std::string> from_utf16(std::string_view bytes, bool is_big) {
  if (bytes.size() % 2 != 0) return std::nullopt;
  const auto unit = [&](std::size_t i) -> char32_t {
    const char32_t first = static_cast<unsigned char>(bytes[i]);
    const char32_t second = static_cast<unsigned char>(bytes[i + 1]);
    return is_big ? first << 8 | second : second << 8 | first;
  };
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); i += 2) {
    char32_t character = unit(i);
    if (is_surrogate(character)) {
      i += 2;
      if (character >= 0xDC00 || i == bytes.size() || unit(i) >> 10 != 0x37) return std::nullopt;
      character = 0x10000 + ((character & 0x3FF) << 10 | (unit(i) & 0x3FF));
    }
    append_utf8(text, character);
  }
  return text;
}

std::string to_utf16(std::string_view text, bool is_big) {
  std::string bytes;
  const auto put = [&](char32_t unit) {
    bytes += static_cast<char>(is_big ? unit >> 8 : unit);
    bytes += static_cast<char>(is_big ? unit : unit >> 8);
  };
  for (std::size_t position = 0; position < text.size();) {
    const char32_t character = next_character(text, position);
    if (character >= 0x10000) put(0xD800 + ((character - 0x10000) >> 10));
    put(character >= 0x10000 ? 0xDC00 + (character & 0x3FF) : character);
  }
  return bytes;
}

char32_t windows1252_character(char byte) {
  const char32_t code = static_cast<unsigned char>(byte);
  return code >= 0x80 && code < 0xA0 ? kWindows1252[code - 0x80] : code;
}

std::string from_windows1252(std::string_view bytes) {
  std::string text;
  for (const char byte : bytes) append_utf8(text, windows1252_character(byte));
  return text;
}

std::string to_windows1252(std::string_view text) {
  std::string bytes;
  for (std::size_t position = 0; position < text.size();) {
    const char32_t character = next_character(text, position);
    const std::size_t index = kWindows1252.find(character);
    if (index != std::u32string_view::npos) {
      bytes += static_cast<char>(0x80 + index);
    } else {
      bytes += character < 0x100 ? static_cast<char>(character) : '?';
    }
  }
  return bytes;
}

std::string from_mixed(std::string_view bytes, DecodedText& result) {
  std::string text;
  while (!bytes.empty()) {
    const Character next = first_character(bytes);
    const char32_t code = next.is_valid ? next.code : windows1252_character(bytes.front());
    if (code >= 0x80) result.was_one_byte[code].push_back(!next.is_valid);
    append_utf8(text, code);
    bytes.remove_prefix(next.bytes);
  }
  return text;
}

/// The n-th use of a character is saved like the original's n-th.
std::string to_mixed(std::string_view text, const DecodedText& original) {
  std::string bytes;
  std::map<char32_t, std::size_t> uses;
  while (!text.empty()) {
    const Character next = first_character(text);
    const auto forms = original.was_one_byte.find(next.code);
    const bool is_one_byte = forms != original.was_one_byte.end() &&
                             forms->second[uses[next.code]++ % forms->second.size()];
    const std::string_view utf8 = text.substr(0, next.bytes);
    bytes += is_one_byte ? to_windows1252(utf8) : std::string(utf8);
    text.remove_prefix(next.bytes);
  }
  return bytes;
}

std::optional<std::string> to_utf8(std::string_view bytes, DecodedText& result) {
  switch (result.charset) {
    case Charset::Utf8: return std::string(bytes);
    case Charset::Windows1252: return from_windows1252(bytes);
    case Charset::Mixed: return from_mixed(bytes, result);
    default: return from_utf16(bytes, result.charset == Charset::Utf16Big);
  }
}

}  // namespace

DecodedText decode(std::string_view bytes) {
  DecodedText result;
  result.charset = detect_charset(bytes);
  const std::optional<std::string> converted = to_utf8(bytes, result);
  result.is_binary = !converted || converted->find('\0') != std::string::npos;
  if (result.is_binary) return result;
  std::string_view text = *converted;
  result.has_byte_order_mark = text.starts_with(kByteOrderMark);
  while (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  split_line_ends(text, result);
  return result;
}

std::string encode(std::string_view text, const DecodedText& original) {
  const std::string mark(original.has_byte_order_mark ? kByteOrderMark : "");
  std::string whole = mark + restore_line_ends(text, original);
  switch (original.charset) {
    case Charset::Utf8: return whole;
    case Charset::Windows1252: return to_windows1252(whole);
    case Charset::Mixed: return to_mixed(whole, original);
    default: return to_utf16(whole, original.charset == Charset::Utf16Big);
  }
}

}  // namespace ainfc::frontend
