#pragma once

#include <optional>
#include <set>

#include "engine/explore/interpret/query.hpp"
#include "engine/explore/interpret/state_reader.hpp"
#include "engine/explore/symbolic/fork_tree.hpp"

namespace ainfc::explore {

/// What all paths through one step share.
struct StepContext {
  Query& query;
  StateReader reader;
  std::optional<ForkTree> forks;
  engine::PointSet closed_passed;
  std::set<ir::LoopId> loops_left;
  /// The thread whose end or lock the step has had to wait for.
  std::optional<Position> awaited;
  bool is_joining = false;
};

}  // namespace ainfc::explore
