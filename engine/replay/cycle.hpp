#pragma once

#include "engine/budget.hpp"
#include "engine/outcome.hpp"
#include "ir/program.hpp"

namespace ainfc::replay {

/// For a livelock whose cycle comes back to its start but for values that decide nothing: repeats
/// the cycle until those come back too. False if that does not happen soon.
bool repeat_until_closed(const ir::Program& program, const engine::Restriction& restriction,
                         engine::Violation& livelock, engine::Budget& budget);

}  // namespace ainfc::replay
