#pragma once

#include "cli/reports/json.hpp"

namespace ainfc::cli {

/// An `Execution` of assets/page.d.ts.
Json execution_data(const ir::Program& program, const replay::Trace& trace);

}  // namespace ainfc::cli
