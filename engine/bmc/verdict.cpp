#include "engine/bmc/verdict.hpp"

#include <set>

#include "engine/bmc/limits.hpp"
#include "ir/queries.hpp"

namespace ainfc::bmc {
namespace {

engine::Violation violation_found(Inquiry& inquiry, std::size_t rounds) {
  const auto failure = inquiry.first_held(inquiry.all(&Record::failures, rounds));
  return {failure.value_or(engine::ViolationKind::Deadlock), inquiry.schedule(rounds)};
}

/// Asks for fewer switches for as long as that is cheap. Those may take one more round.
engine::Violation with_few_switches(const Sweep& sweep) {
  Inquiry& inquiry = *sweep.inquiry;
  Scope scope = sweep.scope;
  engine::Violation best = violation_found(inquiry, scope.rounds);
  std::uint32_t switches = inquiry.switches_made(scope.rounds);
  inquiry.limit_effort(kHuntEffort);
  try {
    if (switches > 0 && inquiry.size_at(scope.rounds) <= kHuntSize &&
        inquiry.reach(scope.rounds + 1, kLargestSize)) {
      ++scope.rounds;
    }
    while (switches > 0) {
      scope.switches = switches - 1;
      if (!inquiry.finds(inquiry.violation_within(scope.rounds), scope)) break;
      best = violation_found(inquiry, scope.rounds);
      switches = inquiry.switches_made(scope.rounds);
    }
  } catch (const engine::CutShort&) {
    return best;
  }
  return best;
}

/// The most switches with which no execution even gets to the last round that was searched.
/// If there is no such number, the limit is that of the rounds.
engine::Bounded rounds_bound(const Sweep& sweep) {
  Scope scope = sweep.scope;
  engine::Bounded bounded{engine::Bound::SolverUnknown, scope.rounds};
  if (scope.rounds == 0) return bounded;
  Inquiry& inquiry = *sweep.inquiry;
  inquiry.limit_effort(kHuntEffort);
  try {
    for (std::uint32_t switches = 0; switches < sweep.scope.switches.value_or(scope.rounds);
         ++switches) {
      scope.switches = switches;
      if (inquiry.finds(inquiry.round(scope.rounds).is_used, scope)) break;
      bounded = {.bound = engine::Bound::Switches, .limit = switches};
    }
  } catch (const engine::CutShort&) {
    return bounded;
  }
  return bounded;
}

/// The last round is unused within the bound, so it has room for the switch that would pass it.
bool passes_switch_bound(const Sweep& sweep) {
  if (!sweep.scope.switches) return false;
  Scope scope = sweep.scope;
  const std::uint32_t bound = *scope.switches;
  scope.switches = std::max(bound, bound + 1);
  return sweep.inquiry->finds(sweep.inquiry->more_switches_than(bound, scope.rounds), scope);
}

/// Few rounds are the cheapest to ask about.
bool is_seen_to_finish(const Sweep& sweep) {
  Scope scope = sweep.scope;
  for (scope.rounds = 1; scope.rounds <= sweep.scope.rounds; ++scope.rounds) {
    if (sweep.inquiry->finds(sweep.inquiry->round(scope.rounds).is_finished, scope)) return true;
  }
  return false;
}

engine::Bounded with_finish_noted(engine::Bounded bounded, const Sweep& sweep) {
  sweep.inquiry->limit_effort(kHuntEffort);
  try {
    bounded.can_finish = is_seen_to_finish(sweep);
  } catch (const engine::CutShort&) {
    bounded.can_finish = false;
  }
  return bounded;
}

std::vector<ir::Span> unreached_asserts(const ir::Program& program, const Sweep& sweep) {
  Inquiry& inquiry = *sweep.inquiry;
  std::set<ir::Span> unreached = ir::user_spans_of<ir::Assert>(program);
  auto candidates = inquiry.all(&Record::asserts, sweep.scope.rounds);
  do {
    for (const auto& [guard, span] : candidates) {
      if (unreached.contains(span) && inquiry.holds(guard)) unreached.erase(span);
    }
    std::erase_if(candidates, [&](const auto& entry) { return !unreached.contains(entry.item); });
  } while (inquiry.finds(any_of(inquiry.terms(), candidates), sweep.scope));
  return {unreached.begin(), unreached.end()};
}

}  // namespace

std::optional<engine::Bounded> bound_reached(const Sweep& sweep) {
  if (sweep.gave_up && sweep.gave_up->bound != engine::Bound::SolverUnknown) return sweep.gave_up;
  if (sweep.cut) return sweep.cut;
  if (!sweep.has_all_rounds) return rounds_bound(sweep);
  Inquiry& inquiry = *sweep.inquiry;
  if (auto wall =
          inquiry.find_entry(inquiry.all(&Record::walls, sweep.scope.rounds), sweep.scope)) {
    return wall;
  }
  if (!passes_switch_bound(sweep)) return std::nullopt;
  return engine::Bounded{.bound = engine::Bound::Switches,
                         .limit = *sweep.scope.switches,
                         .complete_switches = sweep.scope.switches};
}

// If no bound is reached, every execution ends. The only livelock left is a cycle of waits.
engine::Outcome verdict_of(const ir::Program& program, const Sweep& sweep, bool finds_livelocks) {
  if (sweep.has_found) return with_few_switches(sweep);
  if (const auto bounded = bound_reached(sweep)) return with_finish_noted(*bounded, sweep);
  Inquiry& inquiry = *sweep.inquiry;
  const auto cycles = inquiry.all(&Record::wait_cycles, finds_livelocks ? sweep.scope.rounds : 0);
  if (any_of(inquiry.terms(), cycles) != kFalse) {
    if (const auto cycle = inquiry.find_entry(cycles, sweep.scope)) {
      return with_finish_noted(*cycle, sweep);
    }
  }
  // The execution that finishes is the first in which asserts are looked for.
  if (is_seen_to_finish(sweep)) return engine::Verified{true, unreached_asserts(program, sweep)};
  const auto discards = inquiry.all(&Record::discards, sweep.scope.rounds);
  if (const auto place = inquiry.find_entry(discards, sweep.scope)) return engine::Vacuous{*place};
  // The restriction forbids every way to the end.
  return engine::Verified{};
}

}  // namespace ainfc::bmc
