#pragma once

#include <functional>
#include <vector>

#include "engine/restriction.hpp"
#include "ir/program.hpp"

namespace ainfc::repair {

/// Breaks ties between fixes of one size, in favour of those that print as fewer, smaller blocks.
class Preference {
 public:
  /// How much the blocks of a strong fix would enclose.
  using Enclosure = std::function<std::size_t(const engine::PointSet&)>;

  explicit Preference(const ir::Program& program, Enclosure enclosure = {});

  /// Puts the best first.
  void sort(std::vector<engine::PointSet>& fixes, bool are_strong) const;

 private:
  struct Cost;
  Cost cost_of(const engine::PointSet& fix) const;

  const ir::Program& program_;
  Enclosure enclosure_;
  /// For each point: the yield before it in the text of its function, or else the point itself.
  std::vector<ir::PointId> previous_;
};

}  // namespace ainfc::repair
