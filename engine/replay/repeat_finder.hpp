#pragma once

#include <algorithm>
#include <cstdint>

#include "engine/replay/state_key.hpp"

namespace ainfc::replay {

/// Notices that a deterministic run has entered a cycle, in constant space (Brent's method).
/// Samples are spaced by the size of the state, so that they cost no more than the run itself.
class RepeatFinder {
 public:
  explicit RepeatFinder(std::uint64_t patience) : next_sample_(patience) {}

  bool wants_sample(std::uint64_t instructions) const { return instructions >= next_sample_; }

  /// Whether this state has been seen before.
  bool repeats(StateKey key, std::uint64_t instructions) {
    if (key == remembered_) return true;
    // A young run is sampled densely, which keeps the trace of a short loop short.
    next_sample_ = instructions + std::min<std::uint64_t>(instructions / 8, 8 * key.size());
    if (++samples_ >= window_) {
      remembered_ = std::move(key);
      samples_ = 0;
      window_ *= 2;
    }
    return false;
  }

  /// After an input, an earlier state no longer determines what follows.
  void forget() {
    remembered_.clear();
    window_ = 1;
  }

 private:
  std::uint64_t next_sample_;
  std::uint64_t samples_ = 0;
  std::uint64_t window_ = 1;
  StateKey remembered_;
};

}  // namespace ainfc::replay
