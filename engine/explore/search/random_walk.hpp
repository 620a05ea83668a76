#pragma once

#include <optional>

#include "engine/dice.hpp"
#include "engine/explore/space/cursor.hpp"

namespace ainfc::explore {

/// Runs whole executions with a few switches at arbitrary places. It proves nothing, but finds a
/// shallow bug in a space too wide for any exhaustive search, and teaches the cache its steps.
class RandomWalk {
 public:
  explicit RandomWalk(Space& space) : space_(space) {}

  /// A route to a violation, if it finds one in about so many steps.
  std::optional<Route> run(std::uint64_t steps);
  /// Some of the states that it has passed.
  std::vector<State>& samples() { return samples_; }

 private:
  bool walk();
  std::optional<Position> next_thread(State& state, std::uint32_t switch_odds);

  Space& space_;
  engine::Dice dice_;
  std::uint64_t walks_ = 0;
  std::uint64_t steps_ = 0;
  std::vector<Choice> choices_;
  std::optional<Position> yielding_;
  std::vector<State> samples_;
};

}  // namespace ainfc::explore
