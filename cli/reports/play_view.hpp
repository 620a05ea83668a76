#pragma once

#include "cli/reports/text.hpp"
#include "engine/replay/trace.hpp"

namespace ainfc::cli {

/// The shared variables, and where each thread stands, after the trace's last step.
void add_situation(Text& text, const ir::Program& program, const replay::Trace& trace);

}  // namespace ainfc::cli
