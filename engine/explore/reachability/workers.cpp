#include "engine/explore/reachability/workers.hpp"

#include <system_error>
#include <utility>

#include "engine/explore/base/heuristics.hpp"

namespace ainfc::explore {
namespace {

/// Most waits are shorter than it takes to wake a sleeping thread, so this stays awake at first.
/// It does not yield: on a busy machine that would give away a whole time slice.
void wait_for(const std::atomic<std::uint32_t>& counter, std::uint32_t wanted) {
  for (int tries = 0; tries < kTriesBeforeSleep; ++tries) {
    if (counter == wanted) return;
  }
  for (std::uint32_t seen = counter; seen != wanted; seen = counter) counter.wait(seen);
}

}  // namespace

Workers::Workers(std::size_t count) : shares_(count) {
  failures_.resize(count);
  threads_.reserve(count);
  try {
    for (std::size_t worker = 1; worker < count; ++worker) {
      threads_.emplace_back([this, worker] { serve(worker); });
    }
  } catch (const std::system_error&) {
    return;  // Jobs share out their work as they go, so fewer threads will do.
  }
}

Workers::~Workers() { announce(nullptr); }

void Workers::for_each(std::size_t items, const Task& task) {
  for (std::size_t worker = 0; worker < shares_.size(); ++worker) {
    shares_[worker].next = items * worker / shares_.size();
    shares_[worker].end = items * (worker + 1) / shares_.size();
  }
  announce(&task);
  run_share(0);
  wait_for(still_running_, 0);
  for (std::exception_ptr& failure : failures_) {
    if (failure) std::rethrow_exception(std::exchange(failure, nullptr));
  }
}

void Workers::announce(const Task* task) {
  task_ = task;
  still_running_ = static_cast<std::uint32_t>(threads_.size());
  ++jobs_announced_;
  jobs_announced_.notify_all();
}

void Workers::serve(std::size_t worker) {
  for (std::uint32_t next_job = 1;; ++next_job) {
    wait_for(jobs_announced_, next_job);
    if (task_ == nullptr) return;
    run_share(worker);
    if (--still_running_ == 0) still_running_.notify_one();
  }
}

void Workers::run_share(std::size_t worker) {
  try {
    for (std::size_t turn = 0; turn < shares_.size(); ++turn) {
      Share& share = shares_[(worker + turn) % shares_.size()];
      for (std::size_t item = share.next++; item < share.end; item = share.next++)
        (*task_)(item, worker);
    }
  } catch (...) {
    failures_[worker] = std::current_exception();
  }
}

}  // namespace ainfc::explore
