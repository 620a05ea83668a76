#pragma once

#include <string>
#include <vector>

#include "cli/reports/repair_report.hpp"
#include "driver/check.hpp"

// The viewer: one self-contained page for a command's result, whatever its verdict.
namespace ainfc::cli {

/// `--html FILE`
Option html_option(std::string& path);

/// Throws UsageError if the page would replace one of the files.
void protect_from_page(const std::string& page_path, const std::vector<std::string>& files);

std::string check_page(const Input& input, const driver::CheckResult& result,
                       const Settings& settings);
std::string repair_page(const RepairView& view);

}  // namespace ainfc::cli
