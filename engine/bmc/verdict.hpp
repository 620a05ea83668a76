#pragma once

#include "engine/bmc/deepening.hpp"

namespace ainfc::bmc {

/// What a search for a violation has shown. Throws engine::CutShort.
engine::Outcome verdict_of(const ir::Program& program, const Coverage& covered,
                           bool finds_livelocks);

/// The bound that some execution goes beyond, or nothing if the search covered them all.
std::optional<engine::Bounded> bound_reached(const Coverage& covered);

}  // namespace ainfc::bmc
