#pragma once

#include "cli/json.hpp"
#include "cli/repair_report.hpp"

namespace ainfc::cli {

/// A `Fix` of assets/page.d.ts, or null if the repair has no points.
Json fix_data(const RepairView& view);

}  // namespace ainfc::cli
