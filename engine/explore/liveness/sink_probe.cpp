#include "engine/explore/liveness/sink_probe.hpp"

#include <algorithm>

#include "engine/explore/base/heuristics.hpp"
#include "engine/explore/space/state_set.hpp"
#include "ir/loops.hpp"

namespace ainfc::explore {

/// What has yet to be seen after one state. Threads are not sorted meanwhile, so each keeps its
/// position until it ends, which settles all that it owes.
class SinkProbe::Obligations {
 public:
  struct OfThread {
    bool must_move = false;
    bool must_get_turn = false;  ///< To move or be blocked, as fairness asks even of a daemon.
    bool must_change = false;
    std::uint32_t most_loops_kept = UINT32_MAX;  ///< It must take a step that keeps no more.

    bool is_met() const {
      return !must_move && !must_get_turn && !must_change && most_loops_kept == UINT32_MAX;
    }
  };

  Obligations(bool must_end, std::vector<OfThread> threads)
      : must_end_(must_end),
        threads_(std::move(threads)),
        open_threads_(std::ranges::count_if(threads_, std::not_fn(&OfThread::is_met))) {}

  bool are_met() const { return has_ended_ || (!must_end_ && has_changed_ && open_threads_ == 0); }
  void note_end() { has_ended_ = true; }

  void note(Position position, const Step& step) {
    OfThread none;
    OfThread& owed = position < threads_.size() ? threads_[position] : none;
    const bool was_met = owed.is_met();
    if (!step.gets_somewhere()) owed.must_get_turn = false;
    for (const Result& result : step.results) {
      if (result.kind == ResultKind::Cut) note_end();
      if (result.kind != ResultKind::Moved) continue;
      has_changed_ |= result.changes_shared_data;
      if (!step.is_idle()) owed.must_move = owed.must_get_turn = false;
      if (result.changes_shared_data) owed.must_change = false;
      if (result.loops_kept <= owed.most_loops_kept) owed.most_loops_kept = UINT32_MAX;
      if (result.thread < kAlive) owed = {};
    }
    if (!was_met && owed.is_met()) --open_threads_;
  }

 private:
  bool must_end_;
  std::vector<OfThread> threads_;
  std::ptrdiff_t open_threads_;
  bool has_ended_ = false;
  bool has_changed_ = false;
};

SinkProbe::SinkProbe(Space& space, const ReachabilitySearch& reachability,
                     const Repetitions& repetitions)
    : space_(space),
      reachability_(reachability),
      has_dead_end_(reachability.coverage().has_dead_end ||
                    (reachability.coverage().has_early_dead_end && repetitions.before_threads)),
      sinks_(reachability.sinks()),
      can_trap_(ir::loops_with_exit(space.env().program)) {
  for (ir::LoopId loop = 0; loop < can_trap_.size(); ++loop) {
    can_trap_[loop] = can_trap_[loop] && repetitions.of_loop[loop];
  }
}

std::optional<StateIndex> SinkProbe::find_suspect() {
  for (; cycles_cleared_ < sinks_.cycles.size(); ++cycles_cleared_) {
    State state = reachability_.state(sinks_.cycles[cycles_cleared_]);
    Obligations open = obligations_of(state);
    if (!walk_clears(state, open) && !search_clears(state, open)) {
      return sinks_.cycles[cycles_cleared_];
    }
  }
  return std::nullopt;
}

SinkProbe::Obligations SinkProbe::obligations_of(State& state) {
  if (reachability_.coverage().has_finished) return {true, {}};
  std::vector<Obligations::OfThread> threads(space_.position_count());
  for (Position position = 0; position < threads.size(); ++position) {
    const Step& step = space_.step(state, position);
    const ContentId thread = state[space_.slots().thread_slots()[position]];
    if (thread < kAlive) continue;
    Obligations::OfThread& owed = threads[position];
    owed.must_get_turn = true;
    if (space_.slots().thread(thread).is_daemon) continue;
    owed.must_move = !step.is_blocked_joining;
    const std::vector<ir::LoopId> loops = space_.slots().open_loops(thread);
    std::optional<ir::LoopId> innermost_kept;
    for (std::uint32_t depth = 0; depth < loops.size(); ++depth) {
      const bool is_left = space_.query().is_left[loops[depth]];
      if (!is_left) innermost_kept = loops[depth];
      if (!can_trap_[loops[depth]]) continue;
      if (is_left) owed.most_loops_kept = std::min(owed.most_loops_kept, depth);
      if (!is_left) owed.must_change = true;
    }
    if (innermost_kept && can_trap_[*innermost_kept] && !step.is_blocked_joining) {
      trapping_loops_.insert(*innermost_kept);
    }
  }
  return {false, std::move(threads)};
}

/// Whatever is still owed in a state that leads to a cleared cycle, that cycle owed too.
bool SinkProbe::is_cleared(const State& state) {
  if (space_.is_finished(state)) return true;
  State sorted = state;
  sorted.resize(space_.slots().count());
  space_.sort(sorted);
  const auto index = reachability_.find(sorted);
  if (!index) return false;
  const std::uint32_t sink = sinks_.of_state[*index];
  return sink == Sinks::kEnd ? !has_dead_end_ : sink < cycles_cleared_;
}

/// The threads take turns and now and then miss one. A wholly random walk would all but starve a
/// thread at the end of a chain of waits.
bool SinkProbe::walk_clears(State state, Obligations& open) {
  for (std::uint32_t turn = 0; turn < kLongestProbeWalk && !open.are_met(); ++turn) {
    if (turn % 256 == 0) space_.env().budget.check();
    const Position position = turn % space_.position_count();
    if (position == 0 && is_cleared(state)) return true;
    const Step& step = space_.step(state, position);
    open.note(position, step);
    if (!step.gets_somewhere() || dice_.below(4) == 0) continue;
    const Result& result = step.results[dice_.below(step.results.size())];
    if (result.has_next_state()) space_.apply(state, position, result);
  }
  return open.are_met();
}

bool SinkProbe::search_clears(const State& root, Obligations& open) {
  StateSet states;
  states.add(root);
  for (std::uint32_t next = 0; next < std::min(states.size(), kLargestProbeSearch); ++next) {
    space_.env().budget.check();
    State state = states[next];
    for (Position position = 0; position < space_.position_count(); ++position) {
      open.note(position, space_.step(state, position));
    }
    if (open.are_met() || is_cleared(state)) return true;
    space_.for_each_successor(
        state, false, [&](Choice, const Result&, const State& reached) { states.add(reached); });
  }
  return false;
}

}  // namespace ainfc::explore
