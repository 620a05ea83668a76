#pragma once

#include <optional>
#include <vector>

#include "engine/explore/reachability/reachability_search.hpp"

namespace ainfc::explore {

/// What the endless executions of a model come to.
struct Liveness {
  std::optional<engine::Violation> livelock;
  std::vector<ir::Span> trapping_loops;  ///< See engine::Verified.
  /// These two are known only if no execution finishes or is cut off.
  bool has_endless_execution = false;
  bool has_fair_execution = false;
};

/// After a search that has covered the space and found no violation. With the reachability search
/// of that search most models are cleared cheaply; the others get a graph of all their transitions.
Liveness check_liveness(Space& space, const ReachabilitySearch* reachability, bool can_finish);

}  // namespace ainfc::explore
