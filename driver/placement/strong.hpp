#pragma once

#include "driver/placement/checker.hpp"

// Each gives whether the fitting has adopted a layout that closes the yields of `fix`.
namespace ainfc::placement {

/// Encloses no other yield. The model must be cooperative.
bool place_exact(Fitting& fitting, const PointSet& fix);

/// Encloses each region as a whole, with any other yields in it, but never a `sync yield`.
bool place_lexical(Fitting& fitting, const PointSet& fix);

}  // namespace ainfc::placement
