#pragma once

#include "engine/explore/space/space.hpp"

// How executions can end, whether or not others fail.
namespace ainfc::explore {

/// Whether a non-daemon thread is in a loop that has no way out.
bool can_never_finish(const Space& space, const State& state);

engine::Answer some_execution_finishes(Space& space);

}  // namespace ainfc::explore
