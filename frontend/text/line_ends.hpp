#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "frontend/text/encoding.hpp"

namespace ainfc::frontend {

/// Each with its `\n`, if it has one.
std::vector<std::string_view> lines_of(std::string_view text);

/// Sets the result's `text` and `line_ends`.
void split_line_ends(std::string_view text, DecodedText& result);

/// The n-th line with some text gets the end of the original's n-th line with that text.
std::string restore_line_ends(std::string_view text, const DecodedText& original);

}  // namespace ainfc::frontend
