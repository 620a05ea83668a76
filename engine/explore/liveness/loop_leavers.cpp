#include "engine/explore/liveness/loop_leavers.hpp"

#include <deque>

namespace ainfc::explore {

LoopLeavers::LoopLeavers(const TransitionGraph& graph)
    : graph_(graph),
      numbers_(graph.seat_count()),
      next_numbers_(graph.size()),
      leavers_(graph.space().env().program.loops.size()) {
  numbers_[0] = 1;
  next_numbers_[0] = 2;
  std::vector<bool> is_pending(graph.size());
  for (std::deque<TransitionGraph::Node> pending{0}; !pending.empty(); pending.pop_front()) {
    const TransitionGraph::Node node = pending.front();
    if (node % 256 == 0) graph.space().env().budget.check();
    is_pending[node] = false;
    for (const TransitionGraph::Edge& edge : graph.edges(node)) {
      if (!spread(node, edge) || is_pending[edge.target]) continue;
      is_pending[edge.target] = true;
      pending.push_back(edge.target);
    }
  }
}

bool LoopLeavers::spread(TransitionGraph::Node node, const TransitionGraph::Edge& edge) {
  constexpr Numbers kLast = Numbers{1} << 63;
  bool has_gained = false;
  const auto add = [&](Numbers& to, Numbers more) {
    has_gained |= (more & ~to) != 0;
    to |= more;
  };
  for (const ir::LoopId loop : edge.step->loops_left) {
    leavers_[loop] |= numbers_[graph_.seat(node, edge.choice.position)];
  }
  for (Position position = 0; position < graph_.position_count(node); ++position) {
    const Numbers numbers = numbers_[graph_.seat(node, position)];
    const auto next = numbers != 0 ? graph_.follow(edge, position) : std::nullopt;
    if (next) add(numbers_[*next], numbers);
  }
  Numbers next_numbers = next_numbers_[node];
  for (const TransitionGraph::Seat child : graph_.children(edge)) {
    add(numbers_[child], next_numbers);
    next_numbers = next_numbers << 1 | (next_numbers & kLast);
  }
  add(next_numbers_[edge.target], next_numbers);
  return has_gained;
}

}  // namespace ainfc::explore
