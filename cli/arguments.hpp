#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace ainfc::cli {

/// Applies the options among the arguments, and gives the rest. Throws UsageError.
std::vector<std::string> parse_arguments(const std::vector<std::string>& arguments,
                                         const Options& options);

/// The table of options for `--help`.
std::string describe_options(const Options& options);

}  // namespace ainfc::cli
