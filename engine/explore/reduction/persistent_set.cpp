#include "engine/explore/reduction/persistent_set.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace ainfc::explore {
namespace {

constexpr std::size_t kMostThreadsInSet = 64;

ThreadSet only(std::size_t runner) { return ThreadSet{1} << runner; }

bool may_not_move(const LiveThread& runner) {
  return (runner.step->traits & Step::kMayNotMove) != 0;
}

/// Which threads could interfere with which thread's next step, or end its wait.
class DependencyRelation {
 public:
  DependencyRelation(std::span<const LiveThread> runners, const Slots& slots,
                     const FutureFootprints& futures)
      : runners_(runners) {
    for (std::size_t index = 0; index < runners.size(); ++index) {
      const Footprint future = futures.of(slots.thread(runners[index].thread).shape);
      may_touch_[index] = future.reads | future.writes;
      may_write_[index] = future.writes;
    }
  }

  /// The smallest set with the seed and all that depend on its members; all if it meets `hopeless`.
  ThreadSet closure(std::size_t seed, ThreadSet hopeless) {
    ThreadSet members = only(seed);
    for (ThreadSet pending = members; pending != 0;) {
      const ThreadSet added = dependents(std::countr_zero(pending)) & ~members;
      if ((added & hopeless) != 0) return kAllThreads;
      members |= added;
      pending = (pending & (pending - 1)) | added;
    }
    return members;
  }

 private:
  ThreadSet dependents(std::size_t index) {
    if ((known_ & only(index)) != 0) return dependents_[index];
    const Step& step = *runners_[index].step;
    ThreadSet found = 0;
    if (step.is_blocked_joining) {
      const auto joined = std::ranges::find(runners_, step.awaited, &LiveThread::position);
      found = only(joined - runners_.begin());
    } else {
      const auto [reads, writes] = step.footprint;
      for (std::size_t other = runners_.size(); other-- > 0;) {
        found =
            2 * found + (((writes & may_touch_[other]) | (reads & may_write_[other])) != 0 ? 1 : 0);
      }
    }
    known_ |= only(index);
    return dependents_[index] = found;
  }

  std::span<const LiveThread> runners_;
  // Left unset past the runners: clearing them would cost more than all the rest.
  std::array<std::uint64_t, kMostThreadsInSet> may_touch_;
  std::array<std::uint64_t, kMostThreadsInSet> may_write_;
  std::array<ThreadSet, kMostThreadsInSet> dependents_;
  ThreadSet known_ = 0;
};

}  // namespace

ThreadSet persistent_set(std::span<const LiveThread> runners, const Slots& slots,
                         const FutureFootprints& futures) {
  if (runners.size() > kMostThreadsInSet || std::ranges::any_of(runners, may_not_move)) {
    return kAllThreads;
  }
  ThreadSet enabled = 0;
  for (std::size_t index = 0; index < runners.size(); ++index) {
    if (runners[index].step->gets_somewhere()) enabled |= only(index);
  }
  DependencyRelation dependencies(runners, slots, futures);
  ThreadSet best = enabled;
  // A closure that takes in an earlier seed holds that seed's closure, and so cannot beat it.
  ThreadSet tried = 0;
  for (ThreadSet seeds = enabled; seeds != 0 && std::popcount(best) > 1; seeds &= seeds - 1) {
    const std::size_t seed = std::countr_zero(seeds);
    const ThreadSet candidate = dependencies.closure(seed, tried) & enabled;
    if (std::popcount(candidate) < std::popcount(best)) best = candidate;
    tried |= only(seed);
  }
  return best == enabled ? kAllThreads : best;
}

}  // namespace ainfc::explore
