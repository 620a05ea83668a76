#pragma once

#include <functional>
#include <vector>

#include "engine/explore/reachability/visited_set.hpp"

namespace ainfc::explore {

/// Where following one successor from each state leads.
struct Sinks {
  static constexpr std::uint32_t kEnd = UINT32_MAX;

  /// One state of each cycle, the one that was visited first.
  std::vector<StateIndex> cycles;
  /// For each state that was asked about: an index into `cycles`, or kEnd.
  BigArray<std::uint32_t> of_state;
};

/// Keeps just one successor of each state, the one that was visited last.
///
/// A set of states that cannot be left holds a cycle of this graph, or a state without successors.
/// So to know that something stays possible from every state, it is enough to know it for one state
/// of each cycle. That takes four bytes a state, where strongly connected components take all
/// edges.
class SuccessorGraph {
 public:
  void add_states(std::size_t count) { std::fill_n(codes_.extend(count), count, kNone); }
  void add_edge(StateIndex from, StateIndex to) {
    codes_[from] = std::max(codes_[from], to == from ? kItself : to + kFirstOther);
  }

  void forget_edges(StateIndex from) { codes_[from] = kNone; }

  /// For the states from `first` on. A way ends at an earlier state, at one for which `ends_way`
  /// holds, and at one without successors.
  Sinks sinks(StateIndex first, const std::function<bool(StateIndex)>& ends_way) const;

 private:
  static constexpr std::uint32_t kNone = 0;
  static constexpr std::uint32_t kItself = 1;
  static constexpr std::uint32_t kFirstOther = 2;

  BigArray<std::uint32_t> codes_;
};

}  // namespace ainfc::explore
