#pragma once

#include <optional>

#include "engine/explore/step/fork_tree.hpp"
#include "engine/explore/step/query.hpp"
#include "engine/explore/step/state_reader.hpp"

namespace ainfc::explore {

/// What all paths through one step share.
struct StepContext {
  Query& query;
  StateReader reader;
  std::optional<ForkTree> forks;
  engine::PointSet closed_passed;
  std::optional<Position> blocked_joining;
};

}  // namespace ainfc::explore
