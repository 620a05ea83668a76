#include "engine/explore/sweep/workers.hpp"

#include <system_error>
#include <utility>

namespace ainfc::explore {

Workers::Workers(std::size_t count)
    : barrier_(static_cast<std::ptrdiff_t>(count)), failures_(count) {
  threads_.reserve(count);
  for (std::size_t worker = 1; worker < count; ++worker) {
    try {
      threads_.emplace_back([this, worker] {
        for (barrier_.arrive_and_wait(); job_ != nullptr; barrier_.arrive_and_wait()) {
          run_share(worker);
        }
      });
    } catch (const std::system_error&) {
      barrier_.arrive_and_drop();  // Jobs share out their work as they go, so fewer will do.
    }
  }
}

Workers::~Workers() {
  job_ = nullptr;
  barrier_.arrive_and_wait();
}

void Workers::run(const Job& job) {
  job_ = &job;
  barrier_.arrive_and_wait();
  run_share(0);
  for (std::exception_ptr& failure : failures_) {
    if (failure) std::rethrow_exception(std::exchange(failure, nullptr));
  }
}

void Workers::run_share(std::size_t worker) {
  try {
    (*job_)(worker);
  } catch (...) {
    failures_[worker] = std::current_exception();
  }
  barrier_.arrive_and_wait();
}

}  // namespace ainfc::explore
