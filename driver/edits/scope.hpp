#pragma once

#include <vector>

#include "driver/edits/outline.hpp"

namespace ainfc::edits {

/// The objects of one protocol that can be named just before a statement: variables, the fields of
/// structs that are at hand, and the elements of arrays under the indices that the function uses.
std::vector<SyncObject> objects_in_scope(const Outline& outline, const ast::Stmt& stmt,
                                         const Protocol& protocol);

}  // namespace ainfc::edits
