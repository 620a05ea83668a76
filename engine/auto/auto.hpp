#pragma once

#include <memory>

#include "engine/budget.hpp"
#include "engine/verifier.hpp"
#include "ir/program.hpp"

namespace ainfc::automatic {

/// Starts with `explore`, turns to `bmc` when paths multiply, and goes back for good if that is
/// inconclusive. Only counts decide, so a model gets the same engine on every run.
std::unique_ptr<engine::Verifier> make_verifier(const ir::Program& program,
                                                const engine::SearchOptions& options,
                                                engine::Budget& budget);

}  // namespace ainfc::automatic
