#include "engine/explore/reachability/successor_graph.hpp"

#include <algorithm>

namespace ainfc::explore {

Sinks SuccessorGraph::sinks(StateIndex first,
                            const std::function<bool(StateIndex)>& ends_way) const {
  constexpr std::uint32_t kUnseen = Sinks::kEnd - 1;
  constexpr std::uint32_t kOnWay = Sinks::kEnd - 2;
  Sinks sinks;
  const std::size_t count = codes_.size() - first;
  std::fill_n(sinks.of_state.extend(count), count, kUnseen);
  const auto sink_of = [&](StateIndex state) -> auto& { return sinks.of_state[state - first]; };

  std::vector<StateIndex> way;
  const auto follow = [&](StateIndex state) {
    while (state >= first && sink_of(state) == kUnseen) {
      way.push_back(state);
      sink_of(state) = kOnWay;
      if (codes_[state] == kNone || (ends_way && ends_way(state))) return Sinks::kEnd;
      if (codes_[state] != kItself) state = codes_[state] - kFirstOther;
    }
    if (state < first) return Sinks::kEnd;
    if (sink_of(state) != kOnWay) return sink_of(state);
    sinks.cycles.push_back(*std::min_element(std::ranges::find(way, state), way.end()));
    return static_cast<std::uint32_t>(sinks.cycles.size() - 1);
  };
  // Most successors come later than their state, so going backwards keeps the ways short.
  for (std::size_t state = codes_.size(); state-- > first;) {
    way.clear();
    const std::uint32_t sink = follow(static_cast<StateIndex>(state));
    for (const StateIndex passed : way) sink_of(passed) = sink;
  }
  return sinks;
}

}  // namespace ainfc::explore
