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
  bool is_breadth_first = false;
  std::optional<ForkTree> forks;
  Values snapshot;
  std::uint64_t instructions = 0;  ///< Those that the quick loop runs are not counted.
  engine::PointSet closed_passed;
  std::vector<ir::LoopId> loops_left;
  FootprintBuilder footprint;
  bool has_unlocked = false;
  bool hinders_reduction = false;
  bool has_passed_yields = false;
  bool is_deferrable = false;  ///< See ir::QueueRole::Wake.
  Gates needs = 0;             ///< See Step.

  // If the step begins by getting from a queue or putting into one:
  std::optional<Resource> queue_role;
  Resource opposite_role = 0;
  std::optional<Resource> posts;

  /// What the step has had to wait for, before it has done anything.
  struct Blocker {
    Step::Trait trait;
    std::uint32_t awaited;
    Resource resource;  ///< What the awaited thread changes when it ends the wait.
  };
  std::optional<Blocker> blocker;
};

}  // namespace ainfc::explore
