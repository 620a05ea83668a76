#pragma once

#include "engine/explore/space/cursor.hpp"

namespace ainfc::explore {

/// The same execution in Space::with_handles, where `main` passes each join as soon as it
/// can. `mark` is an index into the route, and is moved along.
Route with_handles(Space& from, const Route& route, std::size_t* mark = nullptr);

}  // namespace ainfc::explore
