#pragma once

#include "engine/explore/base/tuning.hpp"
#include "engine/explore/space/space.hpp"

namespace ainfc::explore {

/// Whether or not others fail.
engine::Answer some_execution_finishes(Space& space, const Tuning& tuning);

}  // namespace ainfc::explore
