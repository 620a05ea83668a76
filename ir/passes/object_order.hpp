#pragma once

#include "ir/program.hpp"

namespace ainfc::ir {

/// Sets Allocate::is_ordered. Remembering the ages of objects costs states, so it is done only for
/// the types that the program's `<` and its kin can point into.
bool mark_ordered_objects(Program& program);

}  // namespace ainfc::ir
