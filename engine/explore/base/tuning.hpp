#pragma once

#include <cstdint>

namespace ainfc::explore {

/// The searches for shallow bugs, which could cover up for a faulty reduction in a test.
enum class SideSearches : std::uint8_t {
  Heeded,
  Ignored,  ///< They only teach the reachability search what threads will touch.
  Skipped,  ///< The reachability search has to learn that by itself.
};

/// When the search brings in its heavier tools. Tests lower them, so that small models meet them.
struct Tuning {
  /// A space with fewer states is simply covered.
  std::uint64_t first_pause = 4096;
  /// The share of steps that partial-order reduction must promise to save.
  double least_saving = 0.15;
  /// Fewer states are not worth sharing out among jobs.
  std::uint32_t smallest_parallel_batch = 512;
  SideSearches side_searches = SideSearches::Heeded;
  /// If not, even a small range that steers control is left to the solver.
  bool enumerates_choices = true;
};

}  // namespace ainfc::explore
