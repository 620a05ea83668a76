#pragma once

#include <span>
#include <string>

#include "cli/process/batch.hpp"
#include "driver/repair.hpp"

// These are for a model that has no errors.
namespace ainfc::cli {

struct RepairView {
  const Input& input;
  const driver::RepairResult& result;
  const Settings& settings;
  bool weak = false;
  bool explain = false;
  bool lists_all = false;
};

/// None unless the repair was made with edits.
std::span<const edits::Edit> printed_edits(const driver::RepairResult& result);

/// `a smallest strong fix has 2 points`, or `2 edits`
std::string fix_size(const RepairView& view);

/// For standard error.
std::string repair_text(const RepairView& view);

/// One line. It has a `diff` field if one is given.
std::string repair_json(const RepairView& view, const std::optional<std::string>& diff);

}  // namespace ainfc::cli
