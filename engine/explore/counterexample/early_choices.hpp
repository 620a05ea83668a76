#pragma once

#include "engine/explore/space/cursor.hpp"

namespace ainfc::explore {

/// The same execution, but each thread that puts off a choice makes it in its very next move, as in
/// the program. If the route ends in a cycle, `cycle_start` is moved along.
Route with_early_choices(Space& space, const Route& route, std::optional<std::size_t>& cycle_start);

}  // namespace ainfc::explore
