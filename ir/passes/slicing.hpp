#pragma once

#include <set>

#include "ir/program.hpp"

// Passes that an engine may run on a copy of its own. They keep every instruction where it is, so a
// schedule of the copy is one of the original.
namespace ainfc::ir {

/// Sets Nondet::steers where trying each value is likely to be cheaper than asking a solver. An
/// unknown constant is drawn long before it is used, and so is left to the solver.
bool mark_steering_inputs(Program& program);

/// Adding, subtracting or multiplying two numbers no further from zero than this cannot overflow.
inline constexpr std::int32_t kSmall = 1 << 15;

struct Erased {
  bool anything = false;
  bool shared_data = false;  ///< Then the copy may seem to change less than the original does.
  /// Functions and cells of their arguments that matter only since one operation with a small
  /// constant might overflow, as in `print(id + 1)`. Zero can stand for any small value there.
  std::set<std::pair<FunctionId, std::size_t>> if_small;
};

/// Puts zero in place of each value that reaches no branch, wait, address, fault or property, such
/// as one that is only stored and printed. Executions branch and fail as before, with fewer states.
Erased erase_unused_values(Program& program);

}  // namespace ainfc::ir
