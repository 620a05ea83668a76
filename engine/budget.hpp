#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>

#include "engine/outcome.hpp"

namespace ainfc::engine {

struct Progress {
  std::uint64_t states = 0;
  double seconds = 0;
  std::uint64_t memory_mib = 0;
};

/// The time and memory that all searches of one command share. Used from one thread.
class Budget {
 public:
  struct Limits {
    double seconds = 60;
    std::uint64_t memory_mib = 0;  ///< Of the whole process; 0 is `default_memory_mib()`.
    const std::atomic<bool>* interrupt = nullptr;
    std::function<void(const Progress&)> on_progress;  ///< Called a few times a second.
  };

  static constexpr std::uint64_t kAnyStates = UINT64_MAX;

  Budget() : Budget(Limits{}) {}
  explicit Budget(Limits limits);

  /// The same limits, but for a clock of its own that starts now.
  Budget for_seconds(double seconds) const;
  /// What is left of this one, for a search that counts as out of time after so many states.
  Budget for_states(std::uint64_t states) const;

  /// The limit that has been reached, or would be by allocating `more_bytes`. Reads the clock.
  std::optional<Bounded> exhausted(std::uint64_t more_bytes = 0);
  /// Throws CutShort where `exhausted` would give a limit.
  void check(std::uint64_t more_bytes = 0);

  void report_states(std::uint64_t states) { states_ = states; }
  double seconds_used() const;
  double seconds_left() const { return limits_.seconds - seconds_used(); }
  const Limits& limits() const { return limits_; }

 private:
  Limits limits_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double memory_read_at_ = 0;
  double progress_shown_at_ = 0;
  std::uint64_t resident_bytes_ = 0;
  std::uint64_t states_ = 0;
  std::uint64_t most_states_ = kAnyStates;
};

/// Unwinds a search that has to stop. It never leaves a Verifier.
struct CutShort {
  Bounded reason;
};

}  // namespace ainfc::engine
