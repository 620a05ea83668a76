#include "engine/explore/reachability/cycle_proviso.hpp"

#include <algorithm>
#include <unordered_set>

#include "engine/explore/base/heuristics.hpp"

// The remedy for Valmari's ignoring problem. For reachability it is enough that each thread which
// is left out can still be run later, and that can only fail in a part of the reduced graph that
// cannot be left. Each such part holds a cycle of the SuccessorGraph, so only those are examined.
namespace ainfc::explore {
namespace {

class CycleProviso {
 public:
  CycleProviso(const ReducedGraph& graph, Expander& expander, engine::Budget& budget)
      : graph_(graph),
        expander_(expander),
        budget_(budget),
        sinks_(graph.successors.sinks(
            graph.first_unsettled, [&](StateIndex index) { return !graph.is_reduced[index]; })) {}

  std::vector<StateIndex> run() {
    for (; cycles_done_ < sinks_.cycles.size(); ++cycles_done_) settle(sinks_.cycles[cycles_done_]);
    std::vector<StateIndex> ignored(to_expand_.begin(), to_expand_.end());
    std::ranges::sort(ignored);
    return ignored;
  }

 private:
  bool is_settled(StateIndex index) const {
    if (index < graph_.first_unsettled || to_expand_.contains(index)) return true;
    const std::uint32_t sink = sinks_.of_state[index - graph_.first_unsettled];
    return sink == Sinks::kEnd || sink < cycles_done_;
  }

  /// Searches on from the cycle until each thread that it leaves out has had a turn.
  void settle(StateIndex cycle) {
    successors_of(cycle);
    std::vector<LiveThread> owed = expander_.left_out();
    std::vector<StateIndex> queue{cycle};
    std::unordered_set<StateIndex> seen{cycle};
    for (std::size_t at = 0; at < std::min(queue.size(), kMostStatesPerCycle); ++at) {
      budget_.check();
      const auto successors = successors_of(queue[at]);
      if (!successors) continue;
      const std::vector<LiveThread> left_out = expander_.left_out();
      std::erase_if(owed, [&](const LiveThread& thread) {
        return std::ranges::none_of(left_out, [&](const LiveThread& other) {
          return expander_.may_be_same(thread, other);
        });
      });
      if (owed.empty()) return;
      for (const StateIndex next : *successors) {
        if (is_settled(next)) return;
        if (seen.insert(next).second) queue.push_back(next);
      }
    }
    // The farthest state is the likeliest to serve other cycles too.
    to_expand_.insert(queue.back());
  }

  /// Nothing if the reachability search has chosen other threads, as it may have with earlier
  /// futures.
  std::optional<std::vector<StateIndex>> successors_of(StateIndex index) {
    batch_.clear();
    expander_.expand_learning(index, graph_.states.state(index), batch_);
    if (!batch_.missed.empty()) return std::nullopt;
    std::vector<StateIndex> successors;
    for (std::size_t at = 0; at < batch_.successors.size(); at += graph_.states.words() + 1) {
      const auto found = graph_.states.find(&batch_.successors[at + 1]);
      if (!found) return std::nullopt;
      successors.push_back(*found);
    }
    return successors;
  }

  const ReducedGraph& graph_;
  Expander& expander_;
  engine::Budget& budget_;
  Sinks sinks_;
  std::uint32_t cycles_done_ = 0;
  std::unordered_set<StateIndex> to_expand_;
  SuccessorBatch batch_;
};

}  // namespace

std::vector<StateIndex> states_to_expand_fully(const ReducedGraph& graph, Expander& expander,
                                               engine::Budget& budget) {
  return CycleProviso(graph, expander, budget).run();
}

}  // namespace ainfc::explore
