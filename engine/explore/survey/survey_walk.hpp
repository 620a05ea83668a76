#pragma once

#include <functional>
#include <optional>

#include "engine/explore/space/state_graph.hpp"

namespace ainfc::explore {

/// Visits the reachable states, breadth first and past any violation. It goes on from a state only
/// if `visit` says so. Gives the bound or limit that kept it from seeing all, if any.
std::optional<engine::Bounded> walk_survey(Space& space,
                                           const std::function<bool(StateGraph&)>& visit);

}  // namespace ainfc::explore
