#pragma once

#include <vector>

#include "cli/process/batch.hpp"
#include "engine/replay/trace.hpp"

namespace ainfc::cli {

struct RunEnding {
  std::string_view verdict;
  ExitCode exit = ExitCode::Success;
  std::string place;
  std::string message;
};

RunEnding ending_of(const ir::Program& program, const replay::Trace& trace);
/// The failure, or the one line that says how else the execution has ended.
void add_run_ending(Text& text, const ir::Program& program, const replay::Trace& trace);

/// The model's output on standard output, and the rest on standard error.
Report run_report(const Input& input, const frontend::Compilation& compilation,
                  const replay::Trace& trace, const Settings& settings, bool shows_trace,
                  double seconds);

/// Replays a schedule that a user has given. Throws UsageError if it does not fit.
replay::Trace replay_given(const ir::Program& program, const engine::Schedule& schedule,
                           engine::Budget& budget);

}  // namespace ainfc::cli
