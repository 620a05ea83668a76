#pragma once

#include <memory>

#include "engine/budget.hpp"
#include "engine/explore/base/tuning.hpp"
#include "engine/verifier.hpp"
#include "ir/program.hpp"

namespace ainfc::explore {

/// The engine that runs threads from switch point to switch point and remembers visited states.
std::unique_ptr<engine::Verifier> make_verifier(const ir::Program& program,
                                                const engine::SearchOptions& options,
                                                engine::Budget& budget, const Tuning& tuning = {});

}  // namespace ainfc::explore
