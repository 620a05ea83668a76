#include "engine/bmc/search.hpp"

#include <algorithm>
#include <limits>

#include "engine/bmc/limits.hpp"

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

Sweep Search::run(Goal goal, const engine::Restriction& restriction) {
  const std::uint32_t last_depth =
      std::max(is_brief_ ? kSureDepth : kLastDepth, options_.unwind.value_or(0));
  Sweep shallower;
  for (std::uint32_t depth = 1;;
       depth = static_cast<std::uint32_t>(std::min<std::uint64_t>(2ULL * depth, last_depth))) {
    Sweep sweep{&inquiry_for(depth, restriction), {&restriction, 0, options_.switches}};
    if (shallower.cut) {
      sweep.size_before =
          shallower.size_before + shallower.inquiry->size_at(shallower.scope.rounds);
    }
    try {
      add_rounds(goal, sweep);
    } catch (const engine::CutShort& cut) {
      sweep.gave_up = cut.reason;
      if (cut.reason.bound != engine::Bound::SolverUnknown) return sweep;
    }
    const bool got_nowhere = sweep.scope.rounds == 0;
    if (got_nowhere && shallower.cut) return shallower;
    if (sweep.has_found || depth == last_depth || !is_worth_deepening(sweep, depth)) return sweep;
    shallower = sweep;
  }
}

Inquiry& Search::inquiry_for(std::uint32_t depth, const engine::Restriction& restriction) {
  const bool is_weak = !restriction.held.empty() || !restriction.guarded.empty();
  std::unique_ptr<Inquiry>& inquiry = inquiries_[{depth, is_weak}];
  if (!inquiry) {
    inquiry = std::make_unique<Inquiry>(program_, Shape{depth, options_.unwind, is_weak}, budget_);
  }
  return *inquiry;
}

void Search::add_rounds(Goal goal, Sweep& sweep) const {
  Inquiry& inquiry = *sweep.inquiry;
  while (prepare_next_round(sweep)) {
    Scope next = sweep.scope;
    const Round& round = inquiry.round(++next.rounds);
    sweep.has_all_rounds = !inquiry.finds(round.is_used, next);
    sweep.has_found =
        !sweep.has_all_rounds && inquiry.finds(goal_in(goal, round, inquiry.terms()), next);
    sweep.scope = next;
    if (sweep.has_all_rounds || sweep.has_found) return;
    if (!sweep.cut) sweep.cut = inquiry.find_entry(round.record.cuts, next);
  }
}

/// A bound on switches from the user is searched to the end, whatever it takes.
bool Search::prepare_next_round(const Sweep& sweep) const {
  Inquiry& inquiry = *sweep.inquiry;
  const std::size_t rounds = sweep.scope.rounds;
  if (options_.switches) {
    inquiry.limit_effort(0);
    return inquiry.reach(rounds + 1, std::numeric_limits<std::size_t>::max());
  }
  const std::uint64_t proof_effort = is_brief_ ? kBriefEffort : kProofEffort;
  inquiry.limit_effort(sweep.cut ? kHuntEffort : proof_effort);
  const std::size_t size = inquiry.size_at(rounds);
  const bool is_spent = size > kHuntSize && (sweep.cut || sweep.size_before + size > kProofSize);
  if (is_spent && rounds >= kSureRounds) return false;
  const bool is_small_hunt = sweep.cut && sweep.size_before > 0 && !options_.unwind;
  return inquiry.reach(rounds + 1, is_small_hunt ? kLargestHuntSize : kLargestSize);
}

bool Search::is_worth_deepening(const Sweep& sweep, std::uint32_t depth) const {
  if (!sweep.cut) return false;
  if (depth < std::max(kSureDepth, options_.unwind.value_or(0))) return true;
  return !sweep.gave_up && sweep.scope.rounds >= kSureRounds &&
         sweep.inquiry->size_at(kSureRounds) <= kHuntSize;
}

std::uint64_t Search::solver_calls() const {
  std::uint64_t calls = 0;
  for (const auto& [shape, inquiry] : inquiries_) calls += inquiry->solver_calls();
  return calls;
}

}  // namespace ainfc::bmc
