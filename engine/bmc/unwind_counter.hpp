#pragma once

#include <cstdint>

#include "engine/bmc/tuning.hpp"
#include "engine/bmc/values.hpp"

namespace ainfc::bmc {

/// Measures how far a loop or a recursion has been unrolled, for the bound that the engine picks by
/// itself. A round counts in full only if the solver has to choose it. It counts for little if
/// known values that have changed decide it, as in a counted loop, or if it adds nothing to the
/// path's guard. The measure only steers the search: whatever it cuts off is reported as cut off.
class UnwindCounter {
 public:
  /// Notes a value that helps to decide whether there is another round.
  void observe(Value value) {
    constexpr std::uint64_t kMultiplier = 0x100000001b3;
    if (!value.is_known()) return;
    observed_ = (observed_ * kMultiplier) + static_cast<std::uint32_t>(value.data) + 1;
  }

  void restart() { *this = UnwindCounter(observed_); }

  void count_round(Term guard) {
    const bool is_counted = observed_ != 0 && observed_ != observed_before_;
    const bool is_certain = guard == guard_before_;
    used_ += std::uint64_t{is_counted ? 1 : kDiscount} * (is_certain ? 1 : kDiscount);
    observed_before_ = observed_;
    observed_ = 0;
    guard_before_ = guard;
  }

  bool exceeds(std::uint32_t depth) const {
    return used_ > std::uint64_t{depth} * kDiscount * kDiscount;
  }
  bool is_behind(const UnwindCounter& other) const { return used_ < other.used_; }

  UnwindCounter() = default;

 private:
  explicit UnwindCounter(std::uint64_t observed) : observed_(observed) {}

  std::uint64_t used_ = 0;
  std::uint64_t observed_ = 0;
  std::uint64_t observed_before_ = 0;
  Term guard_before_ = kFalse;
};

}  // namespace ainfc::bmc
