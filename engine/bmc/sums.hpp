#pragma once

#include <span>
#include <vector>

#include "engine/bmc/values.hpp"

namespace ainfc::bmc {

/// The term whose guard holds. What all the terms have in common stays outside the choice, so that
/// `g ? s + n : s` becomes `s + (g ? n : 0)`. What one account gains and another loses then
/// cancels, where the solver would otherwise try every combination of branches.
/// For the same reason, a bound such as `(n > 0 ? n : 0) >= 0` is added to `lemmas`.
Term choose_sum(smt::Terms& terms, std::span<const Guarded<Term>> choices,
                std::vector<Term>& lemmas);

}  // namespace ainfc::bmc
