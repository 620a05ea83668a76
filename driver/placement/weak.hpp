#pragma once

#include <string>

#include "driver/placement/checker.hpp"

namespace ainfc::placement {

/// Puts `watomic` blocks around the code of the fix's points. Gives whether a layout was adopted.
bool place_weak(LayoutSearch& search, const repair::Fix& fix);

/// For when that fails, since a real lock does not behave quite as the points assume: finds wide
/// blocks that pass, and then cuts them back towards the fix.
bool place_weak_widely(LayoutSearch& search, const repair::Fix& fix);

/// Why a model with `watomic` blocks did not pass, as the end of a sentence.
std::string why_it_fails(const Trial& trial);

}  // namespace ainfc::placement
