#pragma once

#include <set>
#include <vector>

#include "engine/dice.hpp"
#include "engine/explore/reachability/reachability_search.hpp"

namespace ainfc::explore {

/// Rules out livelocks after a complete reachability search, without a graph of all transitions.
///
/// In each kind of livelock something is no longer possible: to finish, to change shared data, for
/// a thread to move, or for it to leave a loop. That stays so in all later states, and so in a
/// cycle of the reachability search's SuccessorGraph, unless the way ends in a discard. It is
/// therefore enough to see all those things happen after one state of each such cycle, which a
/// short walk nearly always does. A cycle that is not cleared is only a suspect.
class SinkProbe {
 public:
  SinkProbe(Space& space, const ReachabilitySearch& reachability, const Repetitions& repetitions);

  /// A state of the first cycle that cannot be cleared.
  std::optional<StateIndex> find_suspect();
  bool has_cycle() const { return !sinks_.cycles.empty(); }
  /// Whether an endless execution may come before a state in which all steps are discarded. The
  /// probe then proves nothing.
  bool has_dead_end() const { return has_dead_end_; }
  /// The loops that some thread stays in while it keeps working, and that nobody ever leaves.
  const std::set<ir::LoopId>& trapping_loops() const { return trapping_loops_; }

 private:
  class Obligations;

  Obligations obligations_of(State& state);
  bool is_cleared(const State& state);
  bool walk_clears(State state, Obligations& open);
  bool search_clears(const State& root, Obligations& open);

  Space& space_;
  const ReachabilitySearch& reachability_;
  bool has_dead_end_;
  Sinks sinks_;
  std::uint32_t cycles_cleared_ = 0;
  std::vector<bool> can_trap_;  ///< By LoopId.
  std::set<ir::LoopId> trapping_loops_;
  engine::Dice dice_;
};

}  // namespace ainfc::explore
