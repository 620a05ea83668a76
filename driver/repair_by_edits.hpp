#pragma once

#include "driver/repair.hpp"

namespace ainfc::driver {

/// The part of `repair_model` for RepairOptions::edits. The result holds a model that compiles.
void repair_by_edits(const std::string& name, const RepairOptions& options, engine::Budget& budget,
                     RepairResult& result);

}  // namespace ainfc::driver
