#include "engine/explore/liveness/lasso.hpp"

#include <algorithm>
#include <stdexcept>
#include <unordered_map>

// Builds the cycle of a lasso from shortest ways inside one component, one for each thread that is
// still owed a turn. The component is strongly connected, so there is always a way back.
namespace ainfc::explore {
namespace {

using Edges = std::vector<const TransitionGraph::Edge*>;

/// Breadth first over nodes or seats. `next(at, edge)` gives where an edge leads, if it may be
/// used, and the way ends with the first edge for which `arrives(at, edge)` holds.
template <class NodeOf, class Next, class Arrives>
Edges shortest_way(const TransitionGraph& graph, std::uint32_t start, NodeOf node_of, Next next,
                   Arrives arrives) {
  std::unordered_map<std::uint32_t, std::pair<std::uint32_t, const TransitionGraph::Edge*>> came;
  came[start] = {start, nullptr};
  std::vector<std::uint32_t> queue{start};
  for (std::size_t done = 0; done != queue.size(); ++done) {
    if (done % 1024 == 0) graph.space().env().budget.check();
    for (const TransitionGraph::Edge& edge : graph.edges(node_of(queue[done]))) {
      if (arrives(queue[done], edge)) {
        Edges way{&edge};
        for (auto at = queue[done]; at != start; at = came[at].first)
          way.push_back(came[at].second);
        std::ranges::reverse(way);
        return way;
      }
      const std::optional<std::uint32_t> to = next(queue[done], edge);
      if (to && came.try_emplace(*to, queue[done], &edge).second) queue.push_back(*to);
    }
  }
  throw std::logic_error("a graph lacks a way that its components promise");
}

class CycleBuilder {
 public:
  using Edge = TransitionGraph::Edge;
  using Seat = TransitionGraph::Seat;

  CycleBuilder(const TransitionGraph& graph, const FairComponents& components,
               TransitionGraph::Node start)
      : graph_(graph), components_(components), start_(start), at_(start) {
    for (Seat seat = graph.seat(start, 0); seat < graph.seat(start, graph.position_count(start));
         ++seat) {
      if (graph.thread(seat) < kAlive) continue;
      const Debt debt{seat, components.thread_outlook(seat).loops_kept_within};
      if (debt.wants_move() || graph.can_run(seat)) debts_.push_back(debt);
    }
  }

  std::vector<Choice> run() {
    while (!debts_.empty()) take(way_to_pay(debts_.front()));
    if (at_ != start_ || cycle_.empty()) take(way_home());
    return cycle_;
  }

 private:
  /// A thread that has not had its due in this cycle.
  struct Debt {
    Seat seat;
    std::uint32_t loops_kept;

    bool wants_move() const { return loops_kept != FairComponents::kNeverMoves; }
  };

  bool stays(const Edge& edge) const {
    return components_.component(edge.target) == components_.component(start_);
  }

  bool pays(const Debt& debt, const Edge& edge) const {
    const Position position = graph_.position_of(debt.seat);
    if (debt.wants_move())
      return edge.moves(position) && edge.result().loops_kept <= debt.loops_kept;
    return !graph_.can_run(graph_.follow(edge, position).value());
  }

  Edges way_to_pay(const Debt& debt) const {
    return shortest_way(
        graph_, debt.seat, [&](Seat seat) { return graph_.node_of(seat); },
        [&](Seat seat, const Edge& edge) {
          return stays(edge) ? graph_.follow(edge, graph_.position_of(seat)) : std::nullopt;
        },
        [&](Seat seat, const Edge& edge) {
          return stays(edge) && pays({seat, debt.loops_kept}, edge);
        });
  }

  Edges way_home() const {
    return shortest_way(
        graph_, at_, std::identity(),
        [&](auto, const Edge& edge) {
          return stays(edge) ? std::optional(edge.target) : std::nullopt;
        },
        [&](auto, const Edge& edge) { return edge.target == start_; });
  }

  void take(const Edges& way) {
    for (const Edge* edge : way) {
      std::erase_if(debts_, [&](const Debt& debt) { return pays(debt, *edge); });
      for (Debt& debt : debts_) {
        debt.seat = graph_.follow(*edge, graph_.position_of(debt.seat)).value();
      }
      cycle_.push_back(edge->choice);
      at_ = edge->target;
    }
  }

  const TransitionGraph& graph_;
  const FairComponents& components_;
  TransitionGraph::Node start_;
  TransitionGraph::Node at_;
  std::vector<Debt> debts_;
  std::vector<Choice> cycle_;
};

}  // namespace

std::vector<Choice> way_to(const TransitionGraph& graph, TransitionGraph::Node goal) {
  std::vector<Choice> choices;
  if (goal == 0) return choices;
  for (const TransitionGraph::Edge* edge : shortest_way(
           graph, 0, std::identity(), [](auto, const auto& next) { return next.target; },
           [&](auto, const auto& next) { return next.target == goal; })) {
    choices.push_back(edge->choice);
  }
  return choices;
}

std::vector<Choice> fair_cycle(const TransitionGraph& graph, const FairComponents& components,
                               TransitionGraph::Node start) {
  return CycleBuilder(graph, components, start).run();
}

}  // namespace ainfc::explore
