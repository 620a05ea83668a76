#include "engine/explore/reduction/persistent_set.hpp"

#include <algorithm>
#include <bit>

namespace ainfc::explore {
namespace {

constexpr std::size_t kMostThreadsInSet = 64;

ThreadSet only(std::size_t runner) { return ThreadSet{1} << runner; }

/// Which threads could interfere with which thread's next step, or end its wait.
class DependencyRelation {
 public:
  DependencyRelation(std::span<const LiveThread> threads, const Slots& slots,
                     const FutureFootprints& futures)
      : threads_(threads), slots_(slots), futures_(futures) {}

  /// The smallest set with the seed and all that its members depend on; all if it meets `hopeless`.
  /// No member moves before the set does, so the gates of each stay shut.
  ThreadSet closure(std::size_t seed, ThreadSet hopeless) const {
    ThreadSet members = only(seed);
    Gates shut = 0;
    for (ThreadSet pending = members; pending != 0;) {
      const std::size_t member = std::countr_zero(pending);
      shut |= info(member).gates;
      const ThreadSet added = dependencies(*threads_[member].step, members, shut, hopeless);
      if ((added & hopeless) != 0) return kAllThreads;
      members |= added;
      pending = (pending & (pending - 1)) | added;
    }
    return members;
  }

 private:
  const ThreadInfo& info(std::size_t index) const { return slots_.thread(threads_[index].thread); }

  /// Those that are no members yet. It stops at the first that is hopeless.
  ThreadSet dependencies(const Step& step, ThreadSet members, Gates shut,
                         ThreadSet hopeless) const {
    ThreadSet found = awaited(step, members) & ~members;
    for (std::size_t other = 0; other < threads_.size() && (found & hopeless) == 0; ++other) {
      if ((members & only(other)) != 0) continue;
      if (futures_.may_conflict(step.footprint, info(other).shape, shut)) found |= only(other);
    }
    return found;
  }

  /// A thread that has to move before a blocked step can. Of a group any one will do.
  ThreadSet awaited(const Step& step, ThreadSet members) const {
    if ((step.traits & (Step::kWaitsForThread | Step::kWaitsForGroup)) == 0) return 0;
    ThreadSet found = 0;
    for (std::size_t other = 0; other < threads_.size(); ++other) {
      if (step.awaited == (step.waits_for_group() ? info(other).group : threads_[other].position)) {
        found |= only(other);
      }
    }
    return (found & members) != 0 ? 0 : found & -found;
  }

  std::span<const LiveThread> threads_;
  const Slots& slots_;
  const FutureFootprints& futures_;
};

}  // namespace

ThreadSet persistent_set(std::span<const LiveThread> threads, const Slots& slots,
                         const FutureFootprints& futures) {
  if (threads.size() > kMostThreadsInSet) return kAllThreads;
  ThreadSet enabled = 0;
  ThreadSet late = 0;
  for (std::size_t index = 0; index < threads.size(); ++index) {
    if ((threads[index].step->traits & Step::kHindersReduction) != 0) return kAllThreads;
    if (threads[index].step->moves()) enabled |= only(index);
    if (threads[index].step->chooses_much()) late |= only(index);
  }
  const DependencyRelation dependencies(threads, slots, futures);
  ThreadSet best = enabled;
  // A closure that takes in an earlier seed is unlikely to beat that seed's own.
  ThreadSet tried = late;
  for (ThreadSet seeds = enabled & ~late; seeds != 0 && std::popcount(best) > 1;
       seeds &= seeds - 1) {
    const std::size_t seed = std::countr_zero(seeds);
    const ThreadSet candidate = dependencies.closure(seed, tried) & enabled;
    if (std::popcount(candidate) < std::popcount(best)) best = candidate;
    tried |= only(seed);
  }
  return best == enabled ? kAllThreads : best;
}

}  // namespace ainfc::explore
