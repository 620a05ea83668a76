#pragma once

#include "driver/placement/checker.hpp"

namespace ainfc::placement {

/// Looks for wide `watomic` blocks that pass. At first they hold all that the threads do, but for
/// joins and `sync yield`s. Where a trial gets stuck, either the place at which the lock's holder
/// stands is moved outside, or the statement that another thread cannot get to.
bool adopt_wide_blocks(LayoutSearch& search);

/// Blocks for the statements inside `stmt`, and for the bodies of the functions that it calls.
Layout inside_of(const SourceModel& model, const ast::Stmt& stmt);

}  // namespace ainfc::placement
