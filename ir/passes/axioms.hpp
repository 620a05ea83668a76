#pragma once

#include "ir/program.hpp"

namespace ainfc::ir {

/// Calls Program::axioms before `main`, and after each write that could falsify an axiom.
bool assume_axioms(Program& program);

}  // namespace ainfc::ir
