#pragma once

#include <string>

#include "cli/settings.hpp"

namespace ainfc::cli {

/// Lets the user be the scheduler, from the end of `start` on. Reads choices from standard input.
/// The exit code is that of the execution as the user leaves it.
ExitCode play_interactively(const CommandInfo& command, const Settings& settings,
                            const std::string& path, const engine::Schedule& start);

}  // namespace ainfc::cli
