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
  using Task = std::function<void(std::size_t item, std::size_t worker)>;

  explicit Workers(std::size_t count);
  ~Workers();

  /// Runs the task once for each item. A worker begins with its own share of them, which is the
  /// same each time and so likely to be in its cache, and then helps the others. The caller is
  /// worker 0. Passes on any exception.
  void for_each(std::size_t items, const Task& task);

 private:
  struct alignas(64) Share {
    std::atomic<std::size_t> next = 0;
    std::size_t end = 0;
  };

  void serve(std::size_t worker);
  void run_share(std::size_t worker);
  void announce(const Task* task);

  std::atomic<std::uint32_t> jobs_announced_ = 0;
  std::atomic<std::uint32_t> still_running_ = 0;
  const Task* task_ = nullptr;
  std::vector<Share> shares_;
  std::vector<std::exception_ptr> failures_;
  std::vector<std::jthread> threads_;
};

}  // namespace ainfc::explore
