#pragma once

#include "engine/explore/space/cursor.hpp"

namespace ainfc::explore {

/// A route to some violation with no more switches than this one, and usually far fewer. It tries
/// to drop or join the runs of each thread, within a fixed number of steps.
Route shrink(Space& space, const Route& route);

}  // namespace ainfc::explore
