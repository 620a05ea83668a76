#include "engine/explore/liveness/fair_components.hpp"

#include <algorithm>

namespace ainfc::explore {

FairComponents::FairComponents(const TransitionGraph& graph, bool is_lenient)
    : graph_(graph), is_lenient_(is_lenient) {
  find_state_components();
  if (fair_without_end_.empty()) return;
  find_seat_components();
  std::erase_if(fair_without_end_, [&](Node node) { return !is_fair(node); });
  std::ranges::sort(fair_without_end_);
}

void FairComponents::find_state_components() {
  states_.find(
      graph_.size(), [&](Node node) { return graph_.edges(node).size(); },
      [&](Node node, std::uint32_t index) { return graph_.edges(node)[index].target; },
      [&](std::span<const Node> members) { add_outlook(members); }, graph_.space().env().budget);
}

void FairComponents::add_outlook(std::span<const Node> members) {
  Outlook& own = outlooks_.emplace_back();
  for (const Node node : members) {
    own.can_end |= graph_.is_end(node);
    for (const TransitionGraph::Edge& edge : graph_.edges(node)) {
      own.can_end |= outlook(edge.target).can_end;
      own.can_change |= edge.result().changes_shared_data || outlook(edge.target).can_change;
      own.is_cyclic |= component(edge.target) == component(node);
    }
  }
  if (own.is_cyclic && !own.can_end) fair_without_end_.push_back(std::ranges::min(members));
}

bool FairComponents::is_followed(Seat seat) const {
  return graph_.thread(seat) >= kAlive && !outlook(graph_.node_of(seat)).can_end;
}

void FairComponents::find_seat_components() {
  const auto edges = [&](Seat seat) { return graph_.edges(graph_.node_of(seat)); };
  seats_.find(
      graph_.seat_count(), [&](Seat seat) { return is_followed(seat) ? edges(seat).size() : 0; },
      [&](Seat seat, std::uint32_t index) {
        return graph_.follow(edges(seat)[index], graph_.position_of(seat));
      },
      [&](std::span<const Seat> members) { add_thread_outlook(members); },
      graph_.space().env().budget);
}

void FairComponents::add_thread_outlook(std::span<const Seat> members) {
  ThreadOutlook& own = thread_outlooks_.emplace_back();
  if (!is_followed(members.front())) return;
  for (const Seat seat : members) {
    const Node node = graph_.node_of(seat);
    const Position position = graph_.position_of(seat);
    const bool waits = graph_.space().slots().thread(graph_.thread(seat)).stop == Stop::Wait;
    own.is_blocked_within |= !graph_.can_run(seat) || (is_lenient_ && waits);
    for (const TransitionGraph::Edge& edge : graph_.edges(node)) {
      const auto next = graph_.follow(edge, position);
      ThreadOutlook later = next ? thread_outlook(*next) : ThreadOutlook{};
      if (edge.moves(position)) {
        later.loops_kept = std::min(later.loops_kept, edge.result().loops_kept);
        later.loops_kept_within = std::min(later.loops_kept_within, edge.result().loops_kept);
        later.can_change |= edge.result().changes_shared_data;
      }
      own.loops_kept = std::min(own.loops_kept, later.loops_kept);
      own.can_change |= later.can_change;
      if (component(edge.target) != component(node)) continue;
      own.loops_kept_within = std::min(own.loops_kept_within, later.loops_kept_within);
      own.is_blocked_within |= later.is_blocked_within;
    }
  }
}

bool FairComponents::is_fair(Node node) const {
  for (Seat seat = graph_.seat(node, 0); seat < graph_.seat(node, graph_.position_count(node));
       ++seat) {
    const ThreadOutlook& thread = thread_outlook(seat);
    if (is_followed(seat) && !thread.moves_within() && !thread.is_blocked_within) return false;
  }
  return true;
}

}  // namespace ainfc::explore
