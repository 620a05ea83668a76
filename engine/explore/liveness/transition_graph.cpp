#include "engine/explore/liveness/transition_graph.hpp"

#include <algorithm>

namespace ainfc::explore {

TransitionGraph::TransitionGraph(Space& space, const State& root) : space_(space) {
  states_.add(root);
  for (Node node = 0; node < states_.size(); ++node) expand(node);
  nodes_.push_back({edges_.size(), seat_count(), false});
}

void TransitionGraph::expand(Node node) {
  Environment& env = space_.env();
  if (node % 256 == 0) env.budget.check();
  if (seat_count() > INT32_MAX - engine::kMaxLiveThreads) throw std::bad_alloc();
  ++env.states_visited;
  State state = states_[node];
  nodes_.push_back({edges_.size(), seat_count(), space_.is_finished(state)});
  steps_.clear();
  for (Position position = 0; position < space_.position_count(); ++position) {
    const Step& step = *steps_.emplace_back(&space_.step(state, position));
    seats_.push_back({node, state[space_.slots().thread_slots()[position]], !step.results.empty()});
    for (const Result& result : step.results) {
      nodes_[node].is_end |= result.kind == ResultKind::Cut || result.kind == ResultKind::Failed;
    }
  }
  const auto unseen = std::ranges::find_if(steps_, [&](const Step* step) {
    return env.options.use_reductions && (step->is_idle() || step->is_silent_start());
  });
  for (Position position = 0; position < steps_.size(); ++position) {
    if (unseen == steps_.end() || unseen == steps_.begin() + position) {
      add_edges(state, position);
    }
  }
}

void TransitionGraph::add_edges(State& state, Position position) {
  space_.for_each_successor(state, position, true, [&](Choice choice, auto&, const State& next) {
    moved_.resize(space_.position_count());
    for (Position at = 0; at < moved_.size(); ++at) moved_[at] = space_.moved(at);
    edges_.push_back(
        {steps_[position], states_.add(next).id, permutations_.intern(moved_).id, choice});
  });
}

std::vector<TransitionGraph::Seat> TransitionGraph::children(const Edge& edge) const {
  std::vector<Seat> seats;
  if (!edge.result().spawns) return seats;
  for (const StepEvent& event : space_.query().history.events(edge.result().history)) {
    if (event.kind != StepEvent::Kind::Spawn) continue;
    seats.push_back(seat(edge.target, permutations_[edge.permutation][event.subject.index()]));
  }
  return seats;
}

}  // namespace ainfc::explore
