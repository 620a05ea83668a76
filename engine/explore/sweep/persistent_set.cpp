#include "engine/explore/sweep/persistent_set.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace ainfc::explore {
namespace {

constexpr std::size_t kMostRunners = 64;

RunnerSet only(std::size_t runner) { return RunnerSet{1} << runner; }

bool may_not_move(const Runner& runner) { return (runner.step->traits & Step::kMayNotMove) != 0; }

/// Which threads could interfere with which thread's next step, or end its wait.
class Rivalry {
 public:
  Rivalry(std::span<const Runner> runners, const Slots& slots, const Futures& futures)
      : runners_(runners) {
    for (std::size_t index = 0; index < runners.size(); ++index) {
      const Footprint future = futures.of(slots.thread(runners[index].thread).shape);
      may_touch_[index] = future.reads | future.writes;
      may_write_[index] = future.writes;
    }
  }

  /// The smallest set with the seed and all rivals of its members; all if it meets `hopeless`.
  RunnerSet closure(std::size_t seed, RunnerSet hopeless) {
    RunnerSet members = only(seed);
    for (RunnerSet pending = members; pending != 0;) {
      const RunnerSet added = rivals(std::countr_zero(pending)) & ~members;
      if ((added & hopeless) != 0) return kAllRunners;
      members |= added;
      pending = (pending & (pending - 1)) | added;
    }
    return members;
  }

 private:
  RunnerSet rivals(std::size_t index) {
    if ((known_ & only(index)) != 0) return rivals_[index];
    const Step& step = *runners_[index].step;
    RunnerSet found = 0;
    if (step.is_blocked_joining) {
      const auto joined = std::ranges::find(runners_, step.awaited, &Runner::position);
      found = only(joined - runners_.begin());
    } else {
      const auto [reads, writes] = step.footprint;
      for (std::size_t other = runners_.size(); other-- > 0;) {
        found =
            2 * found + (((writes & may_touch_[other]) | (reads & may_write_[other])) != 0 ? 1 : 0);
      }
    }
    known_ |= only(index);
    return rivals_[index] = found;
  }

  std::span<const Runner> runners_;
  // Left unset past the runners: clearing them would cost more than all the rest.
  std::array<std::uint64_t, kMostRunners> may_touch_;
  std::array<std::uint64_t, kMostRunners> may_write_;
  std::array<RunnerSet, kMostRunners> rivals_;
  RunnerSet known_ = 0;
};

}  // namespace

RunnerSet persistent_set(std::span<const Runner> runners, const Slots& slots,
                         const Futures& futures) {
  if (runners.size() > kMostRunners || std::ranges::any_of(runners, may_not_move)) {
    return kAllRunners;
  }
  RunnerSet enabled = 0;
  for (std::size_t index = 0; index < runners.size(); ++index) {
    if (runners[index].step->gets_somewhere()) enabled |= only(index);
  }
  Rivalry rivalry(runners, slots, futures);
  RunnerSet best = enabled;
  // A closure that takes in an earlier seed holds that seed's closure, and so cannot beat it.
  RunnerSet tried = 0;
  for (RunnerSet seeds = enabled; seeds != 0 && std::popcount(best) > 1; seeds &= seeds - 1) {
    const std::size_t seed = std::countr_zero(seeds);
    const RunnerSet candidate = rivalry.closure(seed, tried) & enabled;
    if (std::popcount(candidate) < std::popcount(best)) best = candidate;
    tried |= only(seed);
  }
  return best == enabled ? kAllRunners : best;
}

}  // namespace ainfc::explore
