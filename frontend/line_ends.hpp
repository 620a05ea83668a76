#pragma once

#include <string>
#include <string_view>

#include "frontend/encoding.hpp"

namespace ainfc::frontend {

/// Sets the result's `text` and `line_ends`.
void split_line_ends(std::string_view text, DecodedText& result);

/// The n-th line with some text gets the end of the original's n-th line with that text.
std::string restore_line_ends(std::string_view text, const DecodedText& original);

}  // namespace ainfc::frontend
