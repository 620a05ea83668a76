// A model of the formula is an execution, so a violation holds at any bound. The absence of one
// counts as a proof only after the solver has shown that no execution reaches a bound of any kind.

#include "engine/bmc/verdict.hpp"

#include <set>

#include "engine/bmc/tuning.hpp"
#include "ir/queries.hpp"

namespace ainfc::bmc {
namespace {

engine::Violation violation_found(FormulaSolver& solver, std::size_t rounds) {
  const auto failure = solver.first_held(solver.all(&Record::failures, rounds));
  return {failure.value_or(engine::ViolationKind::Deadlock), solver.schedule(rounds)};
}

/// Asks for fewer switches for as long as that is cheap. Those may take one more round.
engine::Violation with_few_switches(const Coverage& covered) {
  FormulaSolver& solver = *covered.solver;
  Scope scope = covered.scope;
  engine::Violation best = violation_found(solver, scope.rounds);
  std::uint32_t switches = solver.switches_made(scope.rounds);
  solver.limit_effort(kBugSearchEffort);
  try {
    if (switches > 0 && solver.size_at(scope.rounds) <= kBugSearchSize &&
        solver.reach(scope.rounds + 1, kLargestSize)) {
      ++scope.rounds;
    }
    while (switches > 0) {
      scope.switches = switches - 1;
      if (!solver.finds(solver.violation_within(scope.rounds), scope)) break;
      best = violation_found(solver, scope.rounds);
      switches = solver.switches_made(scope.rounds);
    }
  } catch (const engine::CutShort&) {
    return best;
  }
  return best;
}

/// The most switches with which no execution even gets to the last round that was searched.
/// If there is no such number, the limit is that of the rounds.
engine::Bounded rounds_bound(const Coverage& covered) {
  Scope scope = covered.scope;
  engine::Bounded bounded{engine::Bound::SolverUnknown, scope.rounds};
  if (scope.rounds == 0) return bounded;
  FormulaSolver& solver = *covered.solver;
  solver.limit_effort(kBugSearchEffort);
  try {
    for (std::uint32_t switches = 0; switches < covered.scope.switches.value_or(scope.rounds);
         ++switches) {
      scope.switches = switches;
      if (solver.finds(solver.round(scope.rounds).is_used, scope)) break;
      bounded = {.bound = engine::Bound::Switches, .limit = switches};
    }
  } catch (const engine::CutShort&) {
    return bounded;
  }
  return bounded;
}

/// The last round is unused within the bound, so it has room for the switch that would pass it.
bool passes_switch_bound(const Coverage& covered) {
  if (!covered.scope.switches) return false;
  Scope scope = covered.scope;
  const std::uint32_t bound = *scope.switches;
  scope.switches = std::max(bound, bound + 1);
  return covered.solver->finds(covered.solver->more_switches_than(bound, scope.rounds), scope);
}

/// Few rounds are the cheapest to ask about.
bool is_seen_to_finish(const Coverage& covered) {
  Scope scope = covered.scope;
  for (scope.rounds = 1; scope.rounds <= covered.scope.rounds; ++scope.rounds) {
    if (covered.solver->finds(covered.solver->round(scope.rounds).is_finished, scope)) return true;
  }
  return false;
}

engine::Bounded with_finish_noted(engine::Bounded bounded, const Coverage& covered) {
  covered.solver->limit_effort(kBugSearchEffort);
  try {
    bounded.can_finish = is_seen_to_finish(covered);
  } catch (const engine::CutShort&) {
    bounded.can_finish = false;
  }
  return bounded;
}

std::vector<ir::Span> unreached_asserts(const ir::Program& program, const Coverage& covered) {
  FormulaSolver& solver = *covered.solver;
  std::set<ir::Span> unreached = ir::user_spans_of<ir::Assert>(program);
  auto candidates = solver.all(&Record::asserts, covered.scope.rounds);
  do {
    for (const auto& [guard, span] : candidates) {
      if (unreached.contains(span) && solver.holds(guard)) unreached.erase(span);
    }
    std::erase_if(candidates, [&](const auto& entry) { return !unreached.contains(entry.item); });
  } while (solver.finds(any_of(solver.terms(), candidates), covered.scope));
  return {unreached.begin(), unreached.end()};
}

}  // namespace

std::optional<engine::Bounded> bound_reached(const Coverage& covered) {
  if (covered.gave_up && covered.gave_up->bound != engine::Bound::SolverUnknown)
    return covered.gave_up;
  if (covered.cut) return covered.cut;
  if (!covered.has_all_rounds) return rounds_bound(covered);
  FormulaSolver& solver = *covered.solver;
  if (auto cut =
          solver.find_entry(solver.all(&Record::final_cuts, covered.scope.rounds), covered.scope)) {
    return cut;
  }
  if (!passes_switch_bound(covered)) return std::nullopt;
  return engine::Bounded{.bound = engine::Bound::Switches,
                         .limit = *covered.scope.switches,
                         .complete_switches = covered.scope.switches};
}

// If no bound is reached, every execution ends. The only livelock left is a cycle of waits.
engine::Outcome verdict_of(const ir::Program& program, const Coverage& covered,
                           bool finds_livelocks) {
  if (covered.has_found) return with_few_switches(covered);
  if (const auto bounded = bound_reached(covered)) return with_finish_noted(*bounded, covered);
  FormulaSolver& solver = *covered.solver;
  const auto cycles = solver.all(&Record::wait_cycles, finds_livelocks ? covered.scope.rounds : 0);
  if (any_of(solver.terms(), cycles) != kFalse) {
    if (const auto cycle = solver.find_entry(cycles, covered.scope)) {
      return with_finish_noted(*cycle, covered);
    }
  }
  // The execution that finishes is the first in which asserts are looked for.
  if (is_seen_to_finish(covered))
    return engine::Verified{true, unreached_asserts(program, covered)};
  const auto discards = solver.all(&Record::discards, covered.scope.rounds);
  if (const auto place = solver.find_entry(discards, covered.scope)) return engine::Vacuous{*place};
  // The restriction forbids every way to the end.
  return engine::Verified{};
}

}  // namespace ainfc::bmc
