#include "tests/crosscheck/livelocks.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>
#include <tuple>

// Each question is a search of its own, as the definition words it. That is slow, and shares no
// reasoning with the engine.
namespace ainfc::crosscheck {
namespace {

/// The threads from this one on count as one.
constexpr std::uint32_t kLastNumber = 63;

using ThreadAt = std::pair<NodeId, Seat>;

class EndlessJudge {
 public:
  EndlessJudge(const Graph& graph, bool can_finish)
      : graph_(graph), can_finish_(can_finish), component_(graph.nodes.size()) {
    boost::adjacency_list<> arrows(graph.nodes.size());
    for (NodeId id = 0; id < graph.nodes.size(); ++id) {
      for (const Edge& edge : graph.nodes[id].edges) boost::add_edge(id, edge.target, arrows);
    }
    boost::strong_components(arrows, component_.data());
  }

  EndlessTruth run() {
    const std::vector<bool> can_end = leads_to([](const Node& node) {
      return node.is_finished || node.is_unexplored || !node.mishaps.empty();
    });
    const std::vector<bool> can_change = leads_to([](const Node& node) {
      return std::ranges::any_of(node.edges, &Edge::changes_shared_data);
    });
    std::set<std::size_t> judged;
    for (NodeId id = 0; id < graph_.nodes.size(); ++id) {
      if (can_end[id] || !judged.insert(component_[id]).second || !is_on_fair_cycle(id)) continue;
      truth_.has_fair_execution = true;
      if (can_finish_) truth_.livelocks.insert(engine::LivelockKind::CannotFinish);
      if (!can_change[id]) truth_.livelocks.insert(engine::LivelockKind::NoProgress);
      for (Seat seat = 0; seat < graph_.nodes[id].threads.size(); ++seat) judge_thread({id, seat});
    }
    return truth_;
  }

 private:
  template <class Test>
  std::vector<bool> leads_to(Test test) const {
    std::vector<bool> leads(graph_.nodes.size());
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      for (auto id = static_cast<NodeId>(leads.size()); id-- > 0;) {
        const Node& node = graph_.nodes[id];
        const auto leads_on = [&](const Edge& edge) -> bool { return leads[edge.target]; };
        if (leads[id] || (!test(node) && std::ranges::none_of(node.edges, leads_on))) continue;
        leads[id] = has_grown = true;
      }
    }
    return leads;
  }

  /// Everywhere that the thread can come to be.
  std::set<ThreadAt> track(ThreadAt start, bool stays_in_component) const {
    std::set<ThreadAt> seen{start};
    for (std::vector pending{start}; !pending.empty();) {
      const auto [id, seat] = pending.back();
      pending.pop_back();
      for (const Edge& edge : graph_.nodes[id].edges) {
        const auto next = edge.follow(seat);
        if (!next || (stays_in_component && component_[edge.target] != component_[id])) continue;
        if (seen.emplace(edge.target, *next).second) pending.emplace_back(edge.target, *next);
      }
    }
    return seen;
  }

  std::vector<const Edge*> steps_of(ThreadAt start, bool stays_in_component) const {
    std::vector<const Edge*> steps;
    for (const auto& [id, seat] : track(start, stays_in_component)) {
      for (const Edge& edge : graph_.nodes[id].edges) {
        const bool counts = !stays_in_component || component_[edge.target] == component_[id];
        if (counts && edge.mover == seat) steps.push_back(&edge);
      }
    }
    return steps;
  }

  bool is_on_fair_cycle(NodeId id) const {
    const Node& node = graph_.nodes[id];
    const auto stays = [&](const Edge& edge) { return component_[edge.target] == component_[id]; };
    if (std::ranges::none_of(node.edges, stays)) return false;
    for (Seat seat = 0; seat < node.threads.size(); ++seat) {
      const bool can_always_run = std::ranges::all_of(track({id, seat}, true), [&](ThreadAt at) {
        return graph_.nodes[at.first].threads[at.second].can_run;
      });
      if (can_always_run && steps_of({id, seat}, true).empty()) return false;
    }
    return true;
  }

  void judge_thread(ThreadAt at) {
    const ThreadFacts& thread = graph_.nodes[at.first].threads[at.second];
    if (thread.is_daemon) return;
    const std::vector<const Edge*> later = steps_of(at, false);
    if (thread.waits && later.empty()) truth_.livelocks.insert(engine::LivelockKind::WaitsForGood);
    for (std::uint32_t depth = 0; depth < thread.loops.size(); ++depth) {
      const auto leaves = [&](const Edge* edge) { return edge->loops.kept <= depth; };
      const auto goes_round = [&](const Edge* edge) { return edge->loops.rounded.contains(depth); };
      if (!graph_.has_exit[thread.loops[depth]] || std::ranges::any_of(later, leaves) ||
          std::ranges::none_of(steps_of(at, true), goes_round)) {
        continue;
      }
      if (std::ranges::none_of(later, &Edge::changes_shared_data) ||
          leaves_elsewhere(at, thread.loops[depth])) {
        truth_.livelocks.insert(engine::LivelockKind::Trapped);
      }
    }
  }

  bool leaves_elsewhere(ThreadAt trapped, ir::LoopId loop) {
    if (numbered_.empty()) number_threads();
    std::set<std::uint32_t> leavers;
    for (const auto& [id, numbers, next] : numbered_) {
      for (const Edge& edge : graph_.nodes[id].edges) {
        if (edge.loops.left.contains(loop)) leavers.insert(numbers[edge.mover]);
      }
    }
    return std::ranges::any_of(numbered_, [&](const Numbered& state) {
      return std::get<0>(state) == trapped.first &&
             leavers.contains(std::get<1>(state)[trapped.second]);
    });
  }

  /// A state, the number of each of its threads, and that of the next to be started.
  using Numbered = std::tuple<NodeId, std::vector<std::uint32_t>, std::uint32_t>;

  void number_threads() {
    for (std::vector<Numbered> pending{{0, {0}, 1}}; !pending.empty();) {
      const Numbered state = std::move(pending.back());
      pending.pop_back();
      if (!numbered_.insert(state).second) continue;
      for (const Edge& edge : graph_.nodes[std::get<0>(state)].edges) {
        auto [id, numbers, next] = state;
        if (!edge.follow(edge.mover)) numbers.erase(numbers.begin() + edge.mover);
        while (numbers.size() < graph_.nodes[edge.target].threads.size()) {
          numbers.push_back(next);
          next = std::min(next + 1, kLastNumber);
        }
        if (!graph_.nodes[edge.target].is_unexplored)
          pending.emplace_back(edge.target, numbers, next);
      }
    }
  }

  const Graph& graph_;
  bool can_finish_;
  std::vector<std::size_t> component_;
  std::set<Numbered> numbered_;
  EndlessTruth truth_;
};

}  // namespace

EndlessTruth judge_endless(const Graph& graph, bool can_finish) {
  return EndlessJudge(graph, can_finish).run();
}

}  // namespace ainfc::crosscheck
