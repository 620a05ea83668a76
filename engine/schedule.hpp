#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace ainfc::engine {

/// Threads are numbered in the order in which they are created; `main` is 0.
using ThreadId = std::uint32_t;

/// One execution, as plain data. A step runs one thread until it reaches an open yield, has to
/// wait, ends or fails. A waiting thread takes a step only when its wait is over.
struct Schedule {
  std::vector<ThreadId> steps;
  /// The value of each Nondet that is executed, in order, even where its range has just one.
  std::vector<std::int32_t> inputs;
  /// For a livelock of several steps: those from here on lead back to the state before them.
  std::optional<std::size_t> cycle_start;

  bool operator==(const Schedule&) const = default;
};

}  // namespace ainfc::engine
