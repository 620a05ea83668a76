#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/settings.hpp"

namespace ainfc::cli {

struct Input {
  std::string path;  ///< As it was given; `-` is standard input.
  std::string name;  ///< For messages.
  std::string bytes;
};

/// The name that messages use for a path.
std::string display_name(const std::string& path);

/// Runs in a process of its own, so all that it has to show must be in the Report.
using FileWork = std::function<Report(const Input&, engine::Budget&)>;

/// Reads each file and works on it, several at once and each within the limits, and delivers the
/// reports in order. Shows progress and handles Ctrl-C. Throws OutputError.
ExitCode work_on_files(const CommandInfo& command, const Settings& settings,
                       const std::vector<std::string>& paths, const FileWork& work);

}  // namespace ainfc::cli
