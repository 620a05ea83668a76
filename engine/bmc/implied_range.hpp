#pragma once

#include <optional>

#include "engine/smt/range.hpp"
#include "engine/smt/terms.hpp"

namespace ainfc::bmc {

/// Where a short sum of variables lies whenever `guard` holds, going by the guard's latest
/// comparisons with constants. It rests on no fitted range, and so is true in every execution.
std::optional<smt::Range> implied_range(const smt::Terms& terms, smt::Term guard, smt::Term sum);

}  // namespace ainfc::bmc
