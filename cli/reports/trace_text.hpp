#pragma once

#include <cstddef>

#include "cli/reports/text.hpp"
#include "engine/replay/trace.hpp"

namespace ainfc::cli {

struct TraceLayout {
  bool is_abridged = true;     ///< Leaves out the middle of whatever is long.
  std::size_t first_step = 0;  ///< Earlier steps are not shown.
};

/// The execution, a paragraph for each turn of a thread, and who is left waiting at its end.
void add_trace(Text& text, const ir::Program& program, const replay::Trace& trace,
               const TraceLayout& layout = {});

/// The failure, the inputs and the execution. `replay_command` may be empty.
void add_violation(Text& text, const ir::Program& program, const replay::Trace& trace,
                   std::string_view replay_command, const TraceLayout& layout = {});

}  // namespace ainfc::cli
