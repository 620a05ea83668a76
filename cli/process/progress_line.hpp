#pragma once

#include <chrono>
#include <cstddef>

#include "cli/reports/text.hpp"
#include "engine/budget.hpp"

namespace ainfc::cli {

/// A line on the terminal that is redrawn while a command takes more than a second.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  void show(const engine::Progress& progress, std::size_t file, std::size_t file_count);
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  bool is_wanted_ = is_terminal(Stream::Err);
  bool is_shown_ = false;
  Clock::time_point next_drawing_ = Clock::now() + std::chrono::seconds(1);
};

}  // namespace ainfc::cli
