#pragma once

#include <optional>

#include "engine/explore/explore.hpp"
#include "engine/explore/reachability/reachability_search.hpp"
#include "engine/explore/search/non_preemptive_search.hpp"
#include "engine/explore/search/preemption_bounded_search.hpp"
#include "engine/explore/search/random_walk.hpp"

namespace ainfc::explore {

/// Answers one query. The reachability search does the covering; each time that it has grown
/// twofold, it pauses for the searches that are quicker to a shallow bug. All shares are counted in
/// states, never in time, so the answer does not depend on the machine.
class Portfolio {
 public:
  Portfolio(Space& space, const Tuning& tuning)
      : space_(space),
        tuning_(tuning),
        by_preemptions_(space),
        non_preemptive_(space),
        random_walk_(space) {}

  engine::Outcome run();

 private:
  engine::Outcome run_until_cut();
  std::optional<engine::Outcome> search_by_switches();
  engine::Outcome cover_space();
  std::optional<Route> look_for_shallow_bug();
  bool is_reduction_worthwhile(std::vector<State>& samples);
  engine::Violation tidied_violation(Route route);
  engine::Violation violation_after(const Route& route);
  engine::Outcome conclude(const Coverage& coverage);

  Space& space_;
  const Tuning& tuning_;
  PreemptionBoundedSearch by_preemptions_;
  NonPreemptiveSearch non_preemptive_;
  RandomWalk random_walk_;
  std::optional<ReachabilitySearch> reachability_;
};

}  // namespace ainfc::explore
