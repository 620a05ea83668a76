#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "engine/bmc/tuning.hpp"
#include "engine/bmc/values.hpp"

namespace ainfc::bmc {

/// An address in the one space that holds all shared data. Addresses are never used twice.
using Cell = std::uint32_t;

/// Copies share the pages that neither has written, so forking and merging paths is cheap.
class Memory {
 public:
  Value read(Cell cell) const;
  void write(Cell cell, Value value);

  static Memory merge(Values& values, std::span<const Guarded<const Memory*>> choices);

 private:
  using Page = std::array<Value, kPageCells>;

  const Page* page(std::size_t index) const {
    return index < pages_.size() ? pages_[index].get() : nullptr;
  }

  std::vector<std::shared_ptr<Page>> pages_;  ///< A missing page is all zero.
};

}  // namespace ainfc::bmc
