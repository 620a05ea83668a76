#pragma once

#include <optional>

#include "engine/explore/explore.hpp"
#include "engine/explore/few_switches.hpp"
#include "engine/explore/non_preemptive_search.hpp"
#include "engine/explore/scout.hpp"
#include "engine/explore/sweep/sweep.hpp"

namespace ainfc::explore {

/// Answers one query. The sweep does the covering; each time that it has grown twofold, it pauses
/// for the searches that are quicker to a shallow bug. All shares are counted in states, never in
/// time, so the answer does not depend on the machine.
class Search {
 public:
  Search(Space& space, const Tuning& tuning)
      : space_(space),
        tuning_(tuning),
        few_switches_(space),
        non_preemptive_(space),
        scout_(space) {}

  engine::Outcome run();

 private:
  engine::Outcome run_until_cut();
  std::optional<engine::Outcome> search_by_switches();
  engine::Outcome sweep();
  std::optional<Route> look_for_shallow_bug();
  bool is_reduction_worthwhile();
  engine::Violation tidied_violation(Route route);
  engine::Violation violation_after(const Route& route);
  engine::Outcome conclude(const Sightings& sightings);

  Space& space_;
  const Tuning& tuning_;
  FewSwitches few_switches_;
  NonPreemptiveSearch non_preemptive_;
  Scout scout_;
  std::optional<Sweep> sweep_;
};

}  // namespace ainfc::explore
