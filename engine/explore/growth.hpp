#pragma once

#include <vector>

#include "engine/explore/space/space.hpp"

namespace ainfc::explore {

/// What has made a search large: the variable with the most values, if it has many, and the threads
/// that symmetry could not merge. `samples` are states that the search has not got to the end of.
std::vector<engine::Growth> causes_of_growth(const Space& space, const std::vector<State>& samples);

}  // namespace ainfc::explore
