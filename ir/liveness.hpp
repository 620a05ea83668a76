#pragma once

#include <vector>

#include "ir/dataflow.hpp"

namespace ainfc::ir {

using RegisterRuns = std::vector<RegisterRun>;

/// The registers whose values may still be used, at one instruction.
struct LiveRegisters {
  RegisterRuns before;  ///< Just before it runs.
  RegisterRuns across;  ///< Of a Call, while its callee runs.
};

/// By block, and by instruction within it.
using Liveness = std::vector<std::vector<LiveRegisters>>;

Liveness find_liveness(const Program& program, const Function& function);

}  // namespace ainfc::ir
