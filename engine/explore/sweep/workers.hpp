#pragma once

#include <barrier>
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
  void run_share(std::size_t worker);

  std::barrier<> barrier_;
  const Job* job_ = nullptr;
  std::vector<std::exception_ptr> failures_;
  std::vector<std::jthread> threads_;
};

}  // namespace ainfc::explore
