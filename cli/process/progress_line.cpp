#include "cli/process/progress_line.hpp"

#include <fmt/core.h>

#include "cli/process/output.hpp"

namespace ainfc::cli {

void ProgressLine::show(const engine::Progress& progress, std::size_t file,
                        std::size_t file_count) {
  if (!is_wanted_ || Clock::now() < next_drawing_) return;
  next_drawing_ = Clock::now() + std::chrono::milliseconds(250);
  std::string line =
      file_count > 1 ? fmt::format("file {} of {}: ", file + 1, file_count) : "working: ";
  if (progress.states > 0) {
    const double rate = static_cast<double>(progress.states) / progress.seconds;
    line += fmt::format("{}, {}, ", counted(progress.states, "state"),
                        counted(static_cast<std::uint64_t>(rate), "a second", "a second"));
  }
  // Wrapping is off meanwhile, so that on a narrow terminal the line can still be erased.
  write_err(fmt::format("\r\x1b[K\x1b[?7l{}{} MiB, {:.0f} s\x1b[?7h", line, progress.memory_mib,
                        progress.seconds));
  is_shown_ = true;
}

void ProgressLine::clear() {
  if (is_shown_) write_err("\r\x1b[K");
  is_shown_ = false;
}

}  // namespace ainfc::cli
