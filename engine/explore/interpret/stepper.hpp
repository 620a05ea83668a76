#pragma once

#include <memory_resource>

#include "engine/explore/interpret/step_context.hpp"

namespace ainfc::explore {

struct ComputedStep {
  const Step* step = nullptr;
  std::vector<Probe> probes;  ///< All that it asked of the state.
  Footprint attempt;          ///< What it does, or would begin by doing if it could run.
};

/// Runs every path through the next step of one thread. The step is allocated in `arena`.
ComputedStep compute_step(Query& query, const State& state, Position position,
                          std::pmr::memory_resource& arena);

}  // namespace ainfc::explore
