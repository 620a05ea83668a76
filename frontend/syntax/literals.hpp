#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "ir/source.hpp"

namespace ainfc::frontend {

/// A decimal, hexadecimal, octal or binary number without a sign. Values too large for 64 bits come
/// out as the largest one.
std::optional<std::uint64_t> parse_digits(std::string_view text);

/// Throws a ModelError unless the literal is an `int`, or its negative is one and `is_negated`.
std::int64_t number_value(std::string_view text, const ir::Span& span, bool is_negated);

/// The contents of a string literal, without quotes and escapes.
std::string string_value(std::string_view text);

}  // namespace ainfc::frontend
