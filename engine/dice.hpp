#pragma once

#include <cstdint>
#include <random>

namespace ainfc::engine {

/// Arbitrary choices that depend on nothing but the seed. The standard distributions would not do,
/// since they differ between libraries.
class Dice {
 public:
  explicit Dice(std::uint64_t seed = 0) : bits_(seed) {}

  std::uint32_t below(std::uint64_t count) { return static_cast<std::uint32_t>(bits_() % count); }
  std::uint32_t between(std::uint32_t low, std::uint32_t high) {
    return low + below(high - low + 1);
  }
  bool percent(std::uint32_t chance) { return below(100) < chance; }
  template <class Range>
  const auto& pick(const Range& range) {
    return *std::next(std::begin(range), below(std::size(range)));
  }

 private:
  std::mt19937_64 bits_;
};

}  // namespace ainfc::engine
