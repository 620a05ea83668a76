#pragma once

#include <string>

#include "ir/program.hpp"

namespace ainfc::ir {

/// Listings for tests and debugging, as `r2 = load a+1[r0<3 by 2]`. They are no stable format.
std::string to_text(const Program& program, const Operation& operation);
std::string to_text(const Program& program, const Function& function);
std::string to_text(const Program& program);

}  // namespace ainfc::ir
