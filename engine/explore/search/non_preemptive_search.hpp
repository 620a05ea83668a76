#pragma once

#include <optional>

#include "engine/explore/space/state_set.hpp"

namespace ainfc::explore {

/// Looks for a violation that needs no switch at a yield. A thread runs on until it has to wait or
/// choose, and only those states are stored, so it gets deep into a space far too large to cover.
class NonPreemptiveSearch {
 public:
  explicit NonPreemptiveSearch(Space& space);

  /// A route to a violation, if it finds one in about so many more steps.
  std::optional<Route> run(std::uint64_t steps);
  std::uint64_t steps_taken() const { return steps_; }

 private:
  static constexpr Position kAnyThread = UINT32_MAX;

  struct Node {
    std::uint32_t parent = 0;
    Choice first;
    std::uint32_t length = 0;  ///< The steps after the first have one result each.
  };

  /// A node's state, and then the thread that has to go on in it, if one has to.
  std::pair<State, Position> load(std::uint32_t node) const;
  void add_turn(std::uint32_t parent, State state, Choice first);
  Route route_to_violation(std::uint32_t node, Position running);

  Space& space_;
  StateSet states_;
  BigArray<Node> nodes_;
  std::uint32_t next_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace ainfc::explore
