#pragma once

#include "driver/placement/checker.hpp"

// Each gives whether the search has adopted a layout that closes the yields of `fix`.
namespace ainfc::placement {

/// Encloses no other yield. The yields of the fix must be written ones.
bool place_exact(LayoutSearch& search, const PointSet& fix);

/// Encloses each region as a whole, with any other yields in it, but never a `sync yield`.
bool place_lexical(LayoutSearch& search, const PointSet& fix);

/// How many yields the nearest lexical blocks would hold. It checks nothing.
std::size_t least_enclosed(const SourceModel& model, const PointSet& fix);

}  // namespace ainfc::placement
