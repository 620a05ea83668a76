#pragma once

#include <optional>

#include "engine/explore/sweep/sweep.hpp"

namespace ainfc::explore {

/// Looks for a livelock of several steps, after a complete sweep that found no other violation.
///
/// Each kind is a state from which something is no longer possible: to finish, to change shared
/// data, or for a waiting thread to run. That holds in all later states too, and so in a cycle of
/// the sweep's SuccessorGraph. For most cycles a short walk shows that all is well; a cycle is only
/// called a livelock after a search of all that can follow it.
std::optional<engine::Violation> find_livelock(Space& space, const Sweep& sweep);

}  // namespace ainfc::explore
