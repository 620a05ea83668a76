#pragma once

#include <vector>

#include "engine/explore/liveness/transition_graph.hpp"

namespace ainfc::explore {

/// Which threads leave which loops, in any execution. A thread is known by its number, the order in
/// which it was started; all from the 64th on count as one.
///
/// A state does not hold those numbers. So the set that each seat can have is spread along the
/// edges, beside the set of numbers that each state can give to the next new thread.
class LoopLeavers {
 public:
  /// The graph's root must be the initial state.
  explicit LoopLeavers(const TransitionGraph& graph);

  /// Whether the thread at a seat can be one that leaves the loop on some occasion.
  bool includes(TransitionGraph::Seat seat, ir::LoopId loop) const {
    return (numbers_[seat] & leavers_[loop]) != 0;
  }

 private:
  using Numbers = std::uint64_t;

  /// True if the edge's target has gained anything.
  bool spread(TransitionGraph::Node node, const TransitionGraph::Edge& edge);

  const TransitionGraph& graph_;
  std::vector<Numbers> numbers_;       ///< By seat.
  std::vector<Numbers> next_numbers_;  ///< By node.
  std::vector<Numbers> leavers_;       ///< By loop.
};

}  // namespace ainfc::explore
