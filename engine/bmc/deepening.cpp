// Bounded model checking (Biere, Cimatti, Clarke and Zhu, 1999) with iterative deepening. If no
// execution takes a step in the last round, more rounds add none. If no execution reaches a cut
// either, which is what CBMC's unwinding assertions ask, all executions have been covered.

#include "engine/bmc/deepening.hpp"

#include <algorithm>
#include <limits>

#include "engine/bmc/tuning.hpp"

namespace ainfc::bmc {
namespace {

/// That the goal is reached in the last round. The earlier ones have been searched.
Term goal_in(Goal goal, const Round& round, smt::Terms& terms) {
  const Term reached = goal == Goal::Finish
                           ? round.is_finished
                           : terms.either(any_of(terms, round.record.failures), round.is_deadlock);
  return terms.both(round.is_used, reached);
}

}  // namespace

Coverage Deepening::run(Goal goal, const engine::Restriction& restriction) {
  const std::uint32_t last_depth =
      std::max(is_brief_ ? kSureDepth : kLastDepth, options_.unwind.value_or(0));
  Coverage shallower;
  for (std::uint32_t depth = 1;;
       depth = static_cast<std::uint32_t>(std::min<std::uint64_t>(2ULL * depth, last_depth))) {
    Coverage covered{&solver_for(depth, restriction), {&restriction, 0, options_.switches}};
    if (shallower.cut) {
      covered.size_before =
          shallower.size_before + shallower.solver->size_at(shallower.scope.rounds);
    }
    try {
      add_rounds(goal, covered);
    } catch (const engine::CutShort& cut) {
      covered.gave_up = cut.reason;
      if (cut.reason.bound != engine::Bound::SolverUnknown) return covered;
    }
    const bool got_nowhere = covered.scope.rounds == 0;
    if (got_nowhere && shallower.cut) return shallower;
    if (covered.has_found || depth == last_depth || !is_worth_deepening(covered, depth))
      return covered;
    shallower = covered;
  }
}

FormulaSolver& Deepening::solver_for(std::uint32_t depth, const engine::Restriction& restriction) {
  const bool is_weak = !restriction.held.empty() || !restriction.guarded.empty();
  std::unique_ptr<FormulaSolver>& solver = solvers_[{depth, is_weak}];
  if (!solver) {
    solver = std::make_unique<FormulaSolver>(program_, Unwinding{depth, options_.unwind, is_weak},
                                             budget_);
  }
  return *solver;
}

void Deepening::add_rounds(Goal goal, Coverage& covered) const {
  FormulaSolver& solver = *covered.solver;
  while (prepare_next_round(covered)) {
    Scope next = covered.scope;
    const Round& round = solver.round(++next.rounds);
    covered.has_all_rounds = !solver.finds(round.is_used, next);
    covered.has_found =
        !covered.has_all_rounds && solver.finds(goal_in(goal, round, solver.terms()), next);
    covered.scope = next;
    if (covered.has_all_rounds || covered.has_found) return;
    if (!covered.cut) covered.cut = solver.find_entry(round.record.cuts, next);
  }
}

/// A bound on switches from the user is searched to the end, whatever it takes.
bool Deepening::prepare_next_round(const Coverage& covered) const {
  FormulaSolver& solver = *covered.solver;
  const std::size_t rounds = covered.scope.rounds;
  if (options_.switches) {
    solver.limit_effort(0);
    return solver.reach(rounds + 1, std::numeric_limits<std::size_t>::max());
  }
  const std::uint64_t proof_effort = is_brief_ ? kBriefEffort : kProofEffort;
  solver.limit_effort(covered.cut ? kBugSearchEffort : proof_effort);
  const std::size_t size = solver.size_at(rounds);
  const bool is_spent =
      size > kBugSearchSize && (covered.cut || covered.size_before + size > kProofSize);
  if (is_spent && rounds >= kSureRounds) return false;
  const bool is_small_bug_search = covered.cut && covered.size_before > 0 && !options_.unwind;
  return solver.reach(rounds + 1, is_small_bug_search ? kLargestBugSearchSize : kLargestSize);
}

bool Deepening::is_worth_deepening(const Coverage& covered, std::uint32_t depth) const {
  if (!covered.cut) return false;
  if (depth < std::max(kSureDepth, options_.unwind.value_or(0))) return true;
  return !covered.gave_up && covered.scope.rounds >= kSureRounds &&
         covered.solver->size_at(kSureRounds) <= kBugSearchSize;
}

std::uint64_t Deepening::solver_calls() const {
  std::uint64_t calls = 0;
  for (const auto& [unwinding, solver] : solvers_) calls += solver->solver_calls();
  return calls;
}

}  // namespace ainfc::bmc
