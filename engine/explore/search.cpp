#include "engine/explore/search.hpp"

#include <bit>
#include <cmath>

#include "engine/explore/livelock.hpp"
#include "engine/explore/shrink.hpp"
#include "engine/explore/witness.hpp"
#include "ir/queries.hpp"

namespace ainfc::explore {
namespace {

constexpr std::uint64_t kNodesToTidyViolation = 50'000;
constexpr std::uint64_t kSolverCallsToTidyViolation = 2'000;
constexpr std::uint64_t kNodesAfterWaitCycle = 20'000;
constexpr std::uint64_t kEarlyNonPreemptiveSteps = 1'000'000;
constexpr std::uint64_t kNodesAtATime = 64;

std::vector<ir::Span> unreached_asserts(const Query& query) {
  const Code& code = query.model.code;
  std::set<ir::Span> unreached = ir::user_spans_of<ir::Assert>(code.program());
  for (Pc pc = 0; pc < code.size(); ++pc) {
    if (query.reached[pc]) unreached.erase(code.at(pc).span);
  }
  return {unreached.begin(), unreached.end()};
}

/// Of the places that discard executions, one that lets none through, if there is one.
ir::Span most_to_blame(const Query& query) {
  const auto impassable = std::ranges::find_if(
      query.discards, [&](const auto& discard) { return !query.reached[discard.first]; });
  return impassable == query.discards.end() ? query.discards.rbegin()->second : impassable->second;
}

}  // namespace

engine::Outcome Search::run() {
  engine::Bounded bounded;
  try {
    return run_until_cut();
  } catch (const engine::CutShort& cut) {
    bounded = cut.reason;
  } catch (const std::bad_alloc&) {
    bounded = space_.model().out_of_memory();
  }
  bounded.complete_switches = few_switches_.complete_switches();
  bounded.can_finish =
      few_switches_.sightings().has_finished || (sweep_ && sweep_->sightings().has_finished);
  return bounded;
}

engine::Outcome Search::run_until_cut() {
  if (space_.model().options.switches || !space_.query().restriction.forbidden.empty()) {
    if (auto outcome = search_by_switches()) return *std::move(outcome);
  }
  return sweep();
}

/// Gives nothing if the bound turns out not to matter, so that livelocks are looked for too.
std::optional<engine::Outcome> Search::search_by_switches() {
  const FewSwitches::Status status = few_switches_.run(UINT64_MAX);
  if (status == FewSwitches::Status::Found) return violation_after(few_switches_.route());
  if (status == FewSwitches::Status::OutOfSwitches) {
    throw engine::CutShort{{engine::Bound::Switches, *space_.model().options.switches}};
  }
  if (space_.query().restriction.forbidden.empty()) return std::nullopt;
  return conclude(few_switches_.sightings());
}

engine::Outcome Search::sweep() {
  sweep_.emplace(space_, std::nullopt);
  bool may_reduce = space_.model().options.use_reductions;
  for (std::uint64_t pause_at = tuning_.first_pause;;) {
    const Sweep::Status status = sweep_->run(pause_at, tuning_.smallest_parallel_batch);
    if (status == Sweep::Status::Violating) return tidied_violation(sweep_->route_to_violation());
    if (status == Sweep::Status::Paused) {
      std::optional<Route> route = look_for_shallow_bug();
      if (route && tuning_.side_searches == SideSearches::Heeded)
        return tidied_violation(*std::move(route));
      pause_at *= 2;
    }
    if (sweep_->update_futures()) continue;
    if (status == Sweep::Status::Complete) break;
    if (std::exchange(may_reduce, false) && is_reduction_worthwhile()) {
      sweep_.emplace(space_, space_.futures());
    }
  }
  return conclude(sweep_->sightings());
}

/// The longer the sweep's queue and the more threads, the less likely it is to get far by itself.
std::optional<Route> Search::look_for_shallow_bug() {
  if (tuning_.side_searches == SideSearches::Skipped) return std::nullopt;
  const auto least = static_cast<std::uint64_t>(std::sqrt(sweep_->size())) * 8;
  const std::uint64_t threads = space_.position_count();
  const std::uint64_t width =
      sweep_->queued() * std::min<std::uint64_t>(threads * threads, 512) / 128;
  if (few_switches_.run(least / 2 + width / 32) == FewSwitches::Status::Found) {
    return few_switches_.route();
  }
  // A bug that needs no switch must not have to wait for the sweep, however thin its queue.
  const bool is_early = non_preemptive_.steps_taken() < kEarlyNonPreemptiveSteps;
  if (auto route = non_preemptive_.run(threads == 1 ? 0 : sweep_->size() / (is_early ? 1 : 8))) {
    return route;
  }
  return scout_.run(2 * least + width / 2);
}

bool Search::is_reduction_worthwhile() {
  const Futures futures = space_.futures();
  double all_steps = 0;
  double kept_steps = 0;
  for (State& state : scout_.samples()) {
    std::vector<Runner> runners;
    for (Position position = 0; position < space_.position_count(); ++position) {
      if (space_.thread_at(state, position) == nullptr) continue;
      const Step& step = space_.step(state, position);
      runners.push_back({position, state[space_.slots().thread_slots()[position]], &step});
    }
    // The sweep takes silent starts first in any case.
    if (std::ranges::any_of(runners,
                            [](const Runner& runner) { return runner.step->is_silent_start(); }))
      continue;
    const auto enabled = static_cast<int>(std::ranges::count_if(
        runners, [](const Runner& runner) { return runner.step->gets_somewhere(); }));
    all_steps += enabled;
    kept_steps +=
        std::min(enabled, std::popcount(persistent_set(runners, space_.slots(), futures)));
  }
  return kept_steps <= all_steps * (1 - tuning_.least_saving);
}

engine::Violation Search::tidied_violation(Route route) {
  sweep_.reset();
  const Reasoner& reasoner = space_.model().reasoner;
  const std::uint64_t calls_before = reasoner.solver_calls();
  try {
    for (std::uint64_t nodes = 0; nodes < kNodesToTidyViolation; nodes += kNodesAtATime) {
      if (few_switches_.run(kNodesAtATime) == FewSwitches::Status::Found) {
        return violation_after(few_switches_.route());
      }
      if (reasoner.solver_calls() > calls_before + kSolverCallsToTidyViolation) break;
    }
    route = shrink(space_, route);
  } catch (const engine::CutShort& cut) {
    // An untidy violation will do, but without time or memory it could not be replayed.
    if (cut.reason.bound != engine::Bound::Paths) throw;
  }
  return violation_after(route);
}

/// A cycle of waits is a deadlock once the other threads have ended or joined the queue, and a
/// livelock only if they are not soon seen to do so.
engine::Violation Search::violation_after(const Route& route) {
  engine::Violation violation = violation_of(space_, route);
  if (violation.livelock != engine::LivelockKind::WaitCycle) return violation;
  Route sorted = route;
  sorted.back().then_sort = true;
  FewSwitches rest(space_, sorted);
  if (rest.run(kNodesAfterWaitCycle) != FewSwitches::Status::Found) return violation;
  return violation_of(space_, rest.route());
}

engine::Outcome Search::conclude(const Sightings& sightings) {
  const Query& query = space_.query();
  const bool may_be_vacuous =
      !sightings.has_finished && sightings.cut == nullptr && !query.discards.empty();
  Liveness liveness;
  if (may_be_vacuous || (sweep_ && space_.model().options.find_livelocks)) {
    liveness = check_liveness(space_, sweep_ ? &*sweep_ : nullptr, sightings.has_finished);
  }
  if (liveness.livelock) return *std::move(liveness.livelock);
  if (const auto bound = sightings.bound()) return *bound;
  if (may_be_vacuous && !liveness.has_fair_execution) {
    return engine::Vacuous{most_to_blame(query), liveness.has_endless_execution};
  }
  return engine::Verified{sightings.has_finished, unreached_asserts(query),
                          std::move(liveness.trapping_loops)};
}

}  // namespace ainfc::explore
