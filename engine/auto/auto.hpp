#pragma once

#include <memory>

#include "engine/budget.hpp"
#include "engine/verifier.hpp"
#include "ir/program.hpp"

namespace ainfc::automatic {

/// Starts with `explore`, and turns to `bmc` when paths multiply. The two then take turns, with
/// more effort each time. Only counts decide, so a model gets the same engine on every run.
std::unique_ptr<engine::Verifier> make_verifier(const ir::Program& program,
                                                const engine::SearchOptions& options,
                                                engine::Budget& budget);

}  // namespace ainfc::automatic
