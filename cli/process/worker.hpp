#pragma once

#include <sys/types.h>

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "cli/process/descriptor.hpp"
#include "cli/process/report.hpp"
#include "engine/budget.hpp"
#include "engine/resources.hpp"

namespace ainfc::cli {

/// Work that gave no report: a limit stopped it, or it failed with this message.
struct Abandoned {
  std::variant<engine::Bounded, std::string> cause;
  std::uint64_t states = 0;
  double seconds = 0;
};

using WorkResult = std::variant<Report, Abandoned>;

/// Makes one report in a process of its own. The work is expected to mind its Budget, but the
/// limits hold even while a library does not return, and a crash takes nothing else with it.
class Worker {
 public:
  using Work = std::function<Report(engine::Budget&)>;

  /// Throws std::system_error if there can be no further process.
  Worker(const Work& work, double seconds, std::uint64_t memory_mib);
  Worker(const Worker&) = delete;
  ~Worker();

  /// Becomes readable when `result` may have news.
  int descriptor() const { return pipe_.get(); }
  /// Never blocks for long. Call it every few milliseconds, until it gives a value.
  std::optional<WorkResult> result();
  /// Asks the work to wrap up.
  void interrupt();
  engine::Progress progress() const;

 private:
  struct Shared {
    std::atomic<bool> interrupt;
    std::atomic<std::uint64_t> states;
  };
  struct Unmap {
    void operator()(Shared* shared) const;
  };
  struct Ending {
    int status = 0;
    double cpu_seconds = 0;
  };

  [[noreturn]] void work_and_exit(const Work& work, int pipe);
  bool receive();
  Ending reap();
  WorkResult conclude(const Ending& ending) const;
  Abandoned explain_signal(const Ending& ending) const;
  std::optional<engine::Bounded> overstepped_limit() const;
  Abandoned abandon(std::variant<engine::Bounded, std::string> cause) const;

  std::unique_ptr<Shared, Unmap> shared_;
  engine::Budget budget_;
  Descriptor pipe_;
  pid_t process_ = -1;
  std::string received_;
  engine::MemoryUse memory_;
  std::optional<double> interrupted_at_;
};

}  // namespace ainfc::cli
