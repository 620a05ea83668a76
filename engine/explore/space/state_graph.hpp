#pragma once

#include <ranges>

#include "engine/explore/base/interner.hpp"
#include "engine/explore/space/cursor.hpp"

namespace ainfc::explore {

/// Numbers states for the side searches, which want convenience more than speed.
class StateSet {
 public:
  Interner<ContentId>::Entry add(const State& state) { return states_.intern(trimmed(state)); }
  std::optional<std::uint32_t> find(const State& state) const {
    return states_.find(trimmed(state));
  }
  bool contains(const State& state) const { return find(state).has_value(); }
  State operator[](std::uint32_t id) const { return {states_[id].begin(), states_[id].end()}; }
  std::uint32_t size() const { return states_.size(); }

 private:
  Interner<ContentId> states_;
};

/// A plain breadth-first search that the caller drives:
///
///     for (StateGraph graph(space, root, true); graph.visit_next();) graph.expand();
class StateGraph {
 public:
  StateGraph(Space& space, const State& root, bool sorts) : space_(space), sorts_(sorts) {
    states_.add(root);
    parents_.push_back(0);
  }

  bool visit_next() {
    if (visited_ == states_.size()) return false;
    space_.env().budget.check();
    ++space_.env().states_visited;
    current_ = states_[visited_++];
    return true;
  }
  State& current() { return current_; }

  /// Adds the current state's successors.
  void expand() {
    space_.for_each_successor(current_, sorts_, [&](Choice, const Result&, const State& next) {
      if (states_.add(next).is_new) parents_.push_back(visited_ - 1);
    });
  }

  /// For a sorting search from the initial state.
  Route route_to_current() const {
    std::vector<std::uint32_t> chain;
    for (std::uint32_t id = visited_ - 1; id != 0; id = parents_[id]) chain.push_back(id);
    Cursor cursor(space_);
    for (const std::uint32_t id : std::views::reverse(chain)) cursor.advance_to(states_[id]);
    return cursor.route();
  }

 private:
  Space& space_;
  bool sorts_;
  StateSet states_;
  BigArray<std::uint32_t> parents_;
  std::uint32_t visited_ = 0;
  State current_;
};

}  // namespace ainfc::explore
