#pragma once

#include <set>
#include <vector>

#include "ir/instruction.hpp"

namespace ainfc::engine {

using PointSet = std::set<ir::PointId>;

/// Narrows the schedules of a program, the way a repair would.
struct Restriction {
  /// Yields that do nothing.
  PointSet closed;
  /// A thread that stands at one of these yields holds the weak lock, the one of `watomic`. A step
  /// that would end at one while another thread has the lock cannot be taken at all.
  PointSet held;
  /// A step that starts at one of these points cannot be taken while another thread has the lock.
  PointSet guarded;
  /// No execution switches at every yield of any one of these sets. While there are any, livelocks
  /// that take more than one step are not looked for.
  std::vector<PointSet> forbidden;

  bool is_empty() const {
    return closed.empty() && held.empty() && guarded.empty() && forbidden.empty();
  }
};

}  // namespace ainfc::engine
