#pragma once

#include <cstdint>
#include <random>

namespace ainfc::explore {

/// A source of arbitrary choices that are the same in every run.
class Dice {
 public:
  std::uint32_t below(std::size_t count) {
    return static_cast<std::uint32_t>((std::uint64_t{engine_()} * count) >> 32);
  }

 private:
  std::mt19937 engine_;
};

}  // namespace ainfc::explore
