// Incremental solving under assumptions. The solver is only ever told lemmas, which hold in every
// execution. Goals, restrictions and bounds are assumed for one query, so no question affects the
// answer to another.

#include "engine/bmc/formula_solver.hpp"

#include <map>

namespace ainfc::bmc {

FormulaSolver::FormulaSolver(const ir::Program& program, const Unwinding& unwinding,
                             engine::Budget& budget)
    : budget_(budget),
      formula_(program, unwinding, budget),
      solver_(formula_.encoding().terms, budget, smt::Workload::OneFormula) {}

bool FormulaSolver::reach(std::size_t rounds, std::size_t size_limit) {
  formula_.encoding().size_limit = size_limit;
  try {
    while (can_grow_ && sizes_.size() < rounds) {
      can_grow_ = false;
      formula_.add_round();
      for (const Term lemma : formula_.encoding().values.take_lemmas()) solver_.require(lemma);
      sizes_.push_back(formula_.encoding().size());
      can_grow_ = true;
    }
  } catch (const TooLarge&) {
    return false;
  }
  return sizes_.size() >= rounds;
}

bool FormulaSolver::finds(Term goal, const Scope& scope) {
  const smt::Satisfiable answer = solver_.check(assume(goal, scope));
  if (answer != smt::Satisfiable::Unknown) return answer == smt::Satisfiable::Yes;
  budget_.check();
  throw engine::CutShort{{engine::Bound::SolverUnknown}};
}

std::vector<Term> FormulaSolver::assume(Term goal, const Scope& scope) {
  const engine::Restriction& restriction = *scope.restriction;
  // Reordering steps changes where an execution switches.
  const bool switches_matter = scope.switches || !restriction.forbidden.empty();
  const Round& last = round(scope.rounds);
  std::vector<Term> assumptions{goal, switches_matter ? last.is_packed : last.is_reduced};
  const auto fix = [&](Term variable, bool value) {
    if (variable != kFalse) assumptions.push_back(value ? variable : terms().negation(variable));
  };
  const std::vector<PointGuards>& points = formula_.encoding().points;
  for (ir::PointId point = 0; point < points.size(); ++point) {
    fix(points[point].closed, restriction.closed.contains(point));
    fix(points[point].held, restriction.held.contains(point));
    fix(points[point].guarded, restriction.guarded.contains(point));
  }
  for (const engine::PointSet& yields : restriction.forbidden) {
    fix(stops_at_all(yields, scope.rounds), false);
  }
  if (scope.switches) fix(more_switches_than(*scope.switches, scope.rounds), false);
  return assumptions;
}

Term FormulaSolver::stops_at_all(const engine::PointSet& yields, std::size_t rounds) {
  std::map<ir::PointId, Term> stops_at;
  for (const auto& [guard, point] : all(&Record::stops, rounds)) {
    if (yields.contains(point)) stops_at[point] = terms().either(stops_at[point], guard);
  }
  Term result = kTrue;
  for (const ir::PointId point : yields) result = terms().both(result, stops_at[point]);
  return result;
}

Term FormulaSolver::violation_within(std::size_t rounds) {
  return terms().either(any_of(terms(), all(&Record::failures, rounds)), round(rounds).is_deadlock);
}

/// Counts in unary: `at_least[n]` says that there have been n switches or more.
Term FormulaSolver::more_switches_than(std::uint32_t count, std::size_t rounds) {
  std::vector<Term> at_least{kTrue};
  for (std::size_t number = 1; number <= rounds; ++number) {
    for (const Term switches : round(number).switches) {
      if (at_least.size() - 1 <= count) at_least.push_back(kFalse);
      for (std::size_t n = at_least.size() - 1; n > 0; --n) {
        at_least[n] = terms().either(at_least[n], terms().both(at_least[n - 1], switches));
      }
    }
  }
  return at_least.size() - 1 > count ? at_least.back() : kFalse;
}

std::uint32_t FormulaSolver::switches_made(std::size_t rounds) {
  std::uint32_t count = 0;
  for (std::size_t number = 1; number <= rounds; ++number) {
    for (const Term switches : round(number).switches) count += holds(switches) ? 1 : 0;
  }
  return count;
}

engine::Schedule FormulaSolver::schedule(std::size_t rounds) {
  engine::Schedule schedule;
  std::map<ThreadIndex, engine::ThreadId> ids{{0, 0}};
  for (const auto& [guard, event] : all(&Record::events, rounds)) {
    if (!holds(guard)) continue;
    switch (event.kind) {
      case ScheduleEntry::Kind::Step: schedule.steps.push_back(ids.at(event.thread)); break;
      case ScheduleEntry::Kind::Start: ids.emplace(event.thread, ids.size()); break;
      case ScheduleEntry::Kind::Input:
        schedule.inputs.push_back(
            static_cast<std::int32_t>(solver_.value(formula_.encoding().values.term(event.input))));
    }
  }
  return schedule;
}

}  // namespace ainfc::bmc
