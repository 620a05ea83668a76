#pragma once

#include <string>
#include <vector>

#include "ir/program.hpp"

namespace ainfc::ir {

/// The ways in which `program` breaks the rules that the engines rely on; none if it is sound.
std::vector<std::string> validate(const Program& program);

}  // namespace ainfc::ir
