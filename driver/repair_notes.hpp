#pragma once

#include <optional>
#include <string>
#include <vector>

#include "driver/repair.hpp"
#include "frontend/rewrite/add_blocks.hpp"

// What a teacher would say about a repair that passes its check.
namespace ainfc::driver {

/// Says which lines can no longer run, if there are any.
std::optional<std::string> note_on_lost_lines(const ir::Program& program,
                                              const std::vector<ir::Span>& lost);

/// Warns if the fix or its blocks keep other threads out of an assertion that has failed.
std::optional<std::string> note_on_atomic_test(const RepairResult& result, const repair::Fix& fix,
                                               const std::vector<repair::Round>& rounds,
                                               const rewrite::Layout& layout);

}  // namespace ainfc::driver
