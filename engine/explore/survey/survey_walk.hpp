#pragma once

#include <functional>
#include <optional>

#include "engine/explore/base/tuning.hpp"
#include "engine/explore/reachability/reachability_search.hpp"

namespace ainfc::explore {

/// Is shown a state, and can ask the search for a route to it. False ends the walk.
using SurveyVisit = std::function<bool(const ReachabilitySearch&, StateIndex)>;

/// Visits the states of a reduced search that looks past violations, some perhaps twice. Gives the
/// bound or limit that kept it from seeing all, if any.
std::optional<engine::Bounded> walk_survey(Space& space, const Tuning& tuning,
                                           const SurveyVisit& visit);

}  // namespace ainfc::explore
