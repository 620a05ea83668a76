#pragma once

#include <vector>

#include "engine/explore/space/space.hpp"

namespace ainfc::explore {

/// Whether partial-order reduction would leave out at least this share of the steps of some states.
bool is_reduction_worthwhile(Space& space, std::vector<State>& samples, double least_saving);

}  // namespace ainfc::explore
