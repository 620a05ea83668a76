#pragma once

#include "cli/process/batch.hpp"
#include "driver/check.hpp"

namespace ainfc::cli {

/// Of a model that has no errors.
Report check_report(const Input& input, const driver::CheckResult& result, const Settings& settings,
                    double seconds);

}  // namespace ainfc::cli
