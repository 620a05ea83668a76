#pragma once

#include <vector>

#include "frontend/model.hpp"

namespace ainfc::frontend {

/// Takes a flag for each function, by `id`, and sets it for those that can call a flagged one.
/// Starting a thread is no call.
std::vector<bool> spread_to_callers(const Model& model, std::vector<bool> flags);

}  // namespace ainfc::frontend
