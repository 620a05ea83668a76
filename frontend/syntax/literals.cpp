#include "frontend/syntax/literals.hpp"

#include <fmt/core.h>

#include <charconv>

#include "frontend/diagnostics/error.hpp"
#include "ir/arithmetic.hpp"

namespace ainfc::frontend {

std::optional<std::uint64_t> parse_digits(std::string_view text) {
  int base = text.starts_with('0') ? 8 : 10;
  if (text.starts_with("0x") || text.starts_with("0X")) base = 16;
  if (text.starts_with("0b") || text.starts_with("0B")) base = 2;
  if (base == 16 || base == 2) text.remove_prefix(2);
  std::uint64_t value = std::numeric_limits<std::uint64_t>::max();
  const auto result = std::from_chars(text.data(), text.data() + text.size(), value, base);
  if (result.ptr != text.data() + text.size() || result.ec == std::errc::invalid_argument)
    return std::nullopt;
  return value;
}

std::int64_t number_value(std::string_view text, const ir::Span& span, bool is_negated) {
  const std::optional<std::uint64_t> value = parse_digits(text);
  if (!value && text.find('.') != std::string_view::npos) {
    throw ModelError(span, "`float` numbers are C that this language leaves out",
                     "use `int`, scaled if you need fractions");
  }
  if (!value) {
    throw ModelError(
        span, fmt::format("`{}` is not a number", text),
        "numbers have no suffix, a leading 0 means octal, and names start with a letter");
  }
  if (*value > std::uint64_t{ir::kIntMax} + (is_negated ? 1 : 0)) {
    throw ModelError(span, fmt::format("{} does not fit in an `int`", text),
                     fmt::format("an `int` goes from {} to {}", ir::kIntMin, ir::kIntMax));
  }
  return static_cast<std::int64_t>(*value);
}

std::string string_value(std::string_view text) {
  std::string value;
  for (std::size_t i = 1; i + 1 < text.size(); ++i) {
    if (text[i] != '\\') {
      value += text[i];
      continue;
    }
    switch (const char escaped = text[++i]) {
      case 'n': value += '\n'; break;
      case 't': value += '\t'; break;
      case '"':
      case '\'':
      case '\\': value += escaped; break;
      default: value += {'\\', escaped};
    }
  }
  return value;
}

}  // namespace ainfc::frontend
