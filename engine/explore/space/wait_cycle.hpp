#pragma once

#include <optional>

#include "engine/explore/state/step.hpp"

namespace ainfc::explore {

/// A member of a cycle of threads that wait for each other's locks or ends, one of them no daemon.
/// `step_at(position)` gives a thread's next step, or null. Each member could only be freed by
/// another, so such a cycle lasts; a search that leaves out orders of steps therefore still meets
/// it.
template <class StepAt>
std::optional<Position> find_wait_cycle(Position count, StepAt step_at) {
  // Which thread of a group `main` really waits for is not known, so it may be in a cycle as soon
  // as anyone waits for it.
  const Step* main = step_at(0);
  for (Position other = 1; main != nullptr && main->waits_for_group() && other < count; ++other) {
    const Step* step = step_at(other);
    if (step != nullptr && step->waits_for_thread() && step->awaited == 0) return 0;
  }
  for (Position first = 0; first < count; ++first) {
    std::uint16_t traits = 0;
    // A cycle is found from its lowest position, which keeps the other walks short.
    for (Position at = first, length = first; at >= first && length < count; ++length) {
      const Step* step = step_at(at);
      if (step == nullptr || !step->waits_for_thread()) break;
      traits |= step->traits;
      at = step->awaited;
      if (at == first && (traits & Step::kNotDaemon) != 0) return first;
    }
  }
  return std::nullopt;
}

}  // namespace ainfc::explore
