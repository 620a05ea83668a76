#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/process/worker.hpp"
#include "frontend/compile.hpp"
#include "frontend/diagnostics/diagnostic.hpp"

namespace ainfc::cli {

/// The reports of a command that has no result of its own to give, in its own format.
struct NoResult {
  CommandInfo command;
  bool json = false;

  Report bad_usage(const std::string& message) const;
  Report bad_model(const std::string& path, const std::vector<frontend::Diagnostic>& diagnostics,
                   double seconds = 0) const;
  Report error(const std::string& path, const std::string& message,
               const std::string& hint = {}) const;
  Report unreadable(const std::string& path, const std::string& reason) const;
  /// An error in place of the report, if one of its files is imported by the model.
  Report sparing_imports(const std::string& path, const frontend::Compilation& compilation,
                         Report report) const;
  Report abandoned(const std::string& path, const Abandoned& work) const;
};

}  // namespace ainfc::cli
