#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <thread>
#include <vector>

namespace ainfc::explore {

/// A fixed team of threads, the caller among them, that runs one job at a time.
class Workers {
 public:
  using Job = std::function<void(std::size_t worker)>;

  explicit Workers(std::size_t count);
  ~Workers();

  /// Returns when every worker has run the job. The caller is worker 0. Passes on any exception.
  void run(const Job& job);

 private:
  void serve(std::size_t worker);
  void run_share(std::size_t worker);
  void announce(const Job* job);

  std::atomic<std::uint32_t> jobs_announced_ = 0;
  std::atomic<std::uint32_t> still_running_ = 0;
  const Job* job_ = nullptr;
  std::vector<std::exception_ptr> failures_;
  std::vector<std::jthread> threads_;
};

}  // namespace ainfc::explore
