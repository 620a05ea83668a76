#pragma once

#include <span>
#include <string_view>

#include "ir/program.hpp"

namespace ainfc::ir {

/// Gives a construct its meaning by rewriting the program, so that no engine has to know of it.
struct Pass {
  std::string_view name;
  bool (*run)(Program&);  ///< Says whether it has changed the program.
};

/// Those that every program goes through on its way from a front end to the engines, in order.
std::span<const Pass> standard_passes();

/// Validates the program after each pass that changes it. A flaw is a fault of ainfc, and is thrown
/// as a std::logic_error that names the pass.
void run_passes(Program& program, std::span<const Pass> passes = standard_passes());

}  // namespace ainfc::ir
