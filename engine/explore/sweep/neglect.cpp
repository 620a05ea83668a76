#include "engine/explore/sweep/neglect.hpp"

#include <algorithm>
#include <unordered_set>

namespace ainfc::explore {
namespace {

/// Past this, it is cheaper to expand a state than to find out whether that is needed.
constexpr std::size_t kMostStatesPerCycle = 200'000;

class NeglectFinder {
 public:
  NeglectFinder(const ReducedGraph& graph, Expander& expander, engine::Budget& budget)
      : graph_(graph),
        expander_(expander),
        budget_(budget),
        sinks_(graph.successors.sinks(
            graph.first_unsettled, [&](StateIndex index) { return !graph.is_reduced[index]; })) {}

  std::vector<StateIndex> run() {
    for (; cycles_done_ < sinks_.cycles.size(); ++cycles_done_) settle(sinks_.cycles[cycles_done_]);
    std::vector<StateIndex> neglected(to_expand_.begin(), to_expand_.end());
    std::ranges::sort(neglected);
    return neglected;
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
    std::vector<Runner> owed = expander_.left_out();
    std::vector<StateIndex> queue{cycle};
    std::unordered_set<StateIndex> seen{cycle};
    for (std::size_t at = 0; at < std::min(queue.size(), kMostStatesPerCycle); ++at) {
      budget_.check();
      const auto successors = successors_of(queue[at]);
      if (!successors) continue;
      const std::vector<Runner> left_out = expander_.left_out();
      std::erase_if(owed, [&](const Runner& thread) {
        return std::ranges::none_of(
            left_out, [&](const Runner& other) { return expander_.may_be_same(thread, other); });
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

  /// Nothing if the sweep has chosen other threads, as it may have with earlier futures.
  std::optional<std::vector<StateIndex>> successors_of(StateIndex index) {
    harvest_.clear();
    expander_.expand(index, graph_.states.state(index), harvest_);
    std::vector<StateIndex> successors;
    for (std::size_t at = 0; at < harvest_.successors.size(); at += graph_.states.words() + 1) {
      const auto found = graph_.states.find(&harvest_.successors[at + 1]);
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
  Harvest harvest_;
};

}  // namespace

std::vector<StateIndex> find_neglected(const ReducedGraph& graph, Expander& expander,
                                       engine::Budget& budget) {
  return NeglectFinder(graph, expander, budget).run();
}

}  // namespace ainfc::explore
