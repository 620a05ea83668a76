#include "engine/explore/survey/survey_walk.hpp"

#include "engine/explore/reachability/savings.hpp"
#include "engine/explore/search/random_walk.hpp"

namespace ainfc::explore {
namespace {

std::optional<engine::Bounded> walk(Space& space, const Tuning& tuning, const SurveyVisit& visit) {
  std::optional<ReachabilitySearch> search(std::in_place, space, std::nullopt);
  RandomWalk teacher(space);
  StateIndex visited = 0;
  for (std::uint64_t pause_at = tuning.first_pause;;) {
    const auto status = search->run(pause_at, tuning.smallest_parallel_batch);
    for (; visited < search->expanded(); ++visited) {
      if (visited % 1024 == 0) space.env().budget.check();
      if (!visit(*search, visited)) return std::nullopt;
    }
    if (status == ReachabilitySearch::Status::Paused) pause_at += pause_at / 2 + 1;
    if (search->update_futures()) continue;
    if (status == ReachabilitySearch::Status::Complete) return search->coverage().bound();
    if (!space.env().options.use_reductions || search->futures() != nullptr) continue;
    // The estimate is only as good as what is known of the threads' futures.
    if (tuning.side_searches != SideSearches::Skipped) teacher.run(tuning.first_pause);
    std::vector<State> samples = search->sample_queue();
    if (!is_reduction_worthwhile(space, samples, tuning.least_saving)) continue;
    search.emplace(space, space.futures());
    visited = 0;
  }
}

}  // namespace

std::optional<engine::Bounded> walk_survey(Space& space, const Tuning& tuning,
                                           const SurveyVisit& visit) {
  try {
    return walk(space, tuning, visit);
  } catch (const engine::CutShort& cut) {
    return cut.reason;
  } catch (const std::bad_alloc&) {
    return space.env().out_of_memory();
  }
}

}  // namespace ainfc::explore
