#pragma once

#include "engine/bmc/search.hpp"

namespace ainfc::bmc {

/// What a search for a violation has shown. Throws engine::CutShort.
engine::Outcome verdict_of(const ir::Program& program, const Sweep& sweep, bool finds_livelocks);

/// The bound that some execution goes beyond, or nothing if the sweep covered them all.
std::optional<engine::Bounded> bound_reached(const Sweep& sweep);

}  // namespace ainfc::bmc
