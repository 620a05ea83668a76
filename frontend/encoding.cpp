#include "frontend/encoding.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <unordered_map>

#include "frontend/text.hpp"

namespace ainfc::frontend {
namespace {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr std::array<std::string_view, 3> kLineEnds = {"\n", "\r\n", "\r"};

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

/// Without a byte-order mark, UTF-16 shows as a zero in every other byte of mostly ASCII text.
Charset detect_charset(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return Charset::Utf16Little;
  if (bytes.starts_with("\xFE\xFF")) return Charset::Utf16Big;
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
  if (zeros[1] > bytes.size() / 4) return Charset::Utf16Little;
  if (zeros[0] > bytes.size() / 4) return Charset::Utf16Big;
  return is_utf8(bytes) ? Charset::Utf8 : Charset::Windows1252;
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

std::string from_windows1252(std::string_view bytes) {
  std::string text;
  for (const char byte : bytes) {
    const char32_t code = static_cast<unsigned char>(byte);
    append_utf8(text, code >= 0x80 && code < 0xA0 ? kWindows1252[code - 0x80] : code);
  }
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

std::optional<std::string> to_utf8(std::string_view bytes, Charset charset) {
  if (charset == Charset::Utf8) return std::string(bytes);
  if (charset != Charset::Windows1252) return from_utf16(bytes, charset == Charset::Utf16Big);
  // A UTF-8 file that a Latin-1 editor has added to still starts with its mark.
  const std::size_t mark = bytes.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
  return std::string(bytes.substr(0, mark)) + from_windows1252(bytes.substr(mark));
}

void split_line_ends(std::string_view text, DecodedText& result) {
  result.text.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r' && text[i] != '\n') {
      result.text += text[i];
      continue;
    }
    const bool is_pair = text.substr(i, 2) == "\r\n";
    result.line_ends.push_back(is_pair           ? LineEnd::CrLf
                               : text[i] == '\r' ? LineEnd::Cr
                                                 : LineEnd::Lf);
    result.text += '\n';
    if (is_pair) ++i;
  }
}

/// Calls `visit` on each line that has an end, and returns the rest.
template <class Visit>
std::string_view for_each_ended_line(std::string_view text, Visit visit) {
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
    visit(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  return text;
}

LineEnd most_common(const std::vector<LineEnd>& ends) {
  return std::ranges::max({LineEnd::Lf, LineEnd::CrLf, LineEnd::Cr}, {},
                          [&](LineEnd end) { return std::ranges::count(ends, end); });
}

/// The n-th line with some text gets the end of the original's n-th line with that text.
std::string restore_line_ends(std::string_view text, const DecodedText& original) {
  const LineEnd usual = most_common(original.line_ends);
  std::unordered_map<std::string_view, std::vector<LineEnd>> ends;
  std::size_t index = 0;
  for_each_ended_line(original.text, [&](std::string_view line) {
    if (index < original.line_ends.size()) ends[line].push_back(original.line_ends[index++]);
  });
  for (auto& [line, known] : ends) std::ranges::reverse(known);
  std::string result;
  const std::string_view rest = for_each_ended_line(text, [&](std::string_view line) {
    std::vector<LineEnd>& known = ends[line];
    LineEnd end = known.empty() ? usual : known.back();
    if (!known.empty()) known.pop_back();
    // A lone CR and an empty line's LF would read as one line end.
    if (line.empty() && result.ends_with('\r') && end == LineEnd::Lf) end = LineEnd::Cr;
    result.append(line).append(kLineEnds[static_cast<std::size_t>(end)]);
  });
  return result.append(rest);
}

}  // namespace

DecodedText decode(std::string_view bytes) {
  DecodedText result;
  result.charset = detect_charset(bytes);
  const std::optional<std::string> converted = to_utf8(bytes, result.charset);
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
  const std::string body = restore_line_ends(text, original);
  if (original.charset == Charset::Utf8) return mark + body;
  if (original.charset == Charset::Windows1252) return mark + to_windows1252(body);
  return to_utf16(mark + body, original.charset == Charset::Utf16Big);
}

}  // namespace ainfc::frontend
