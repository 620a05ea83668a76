#include "engine/explore/reachability/savings.hpp"

#include <algorithm>
#include <bit>

namespace ainfc::explore {

bool is_reduction_worthwhile(Space& space, std::vector<State>& samples, double least_saving) {
  const FutureFootprints futures = space.futures();
  double all_steps = 0;
  double kept_steps = 0;
  for (State& state : samples) {
    const std::vector<LiveThread> runners = space.live_threads(state);
    // The reachability search takes silent steps first in any case.
    if (std::ranges::any_of(runners, [](const LiveThread& runner) {
          return runner.step->is_silent() && !runner.step->chooses_much();
        }))
      continue;
    const auto enabled = static_cast<int>(std::ranges::count_if(
        runners, [](const LiveThread& runner) { return runner.step->moves(); }));
    all_steps += enabled;
    kept_steps += std::min(enabled, std::popcount(persistent_set(runners, space.slots(), futures)));
  }
  return (all_steps > 0 || least_saving == 0) && kept_steps <= all_steps * (1 - least_saving);
}

}  // namespace ainfc::explore
