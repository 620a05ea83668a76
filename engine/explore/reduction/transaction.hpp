#pragma once

#include <bit>
#include <span>
#include <vector>

#include "engine/explore/base/heuristics.hpp"
#include "engine/explore/reduction/persistent_set.hpp"

namespace ainfc::explore {

/// Lipton's reduction: lets a thread run on for as long as no other thread can tell, so that the
/// states in between need not be stored. A critical section mostly becomes one transition.
///
/// A step is a left mover if it conflicts with nothing that the others can do while the thread
/// holds the locks that it has before the step. It is then a persistent set by itself.
///
/// A step is a right mover if the same holds with the locks that the thread has after it. In any
/// execution it can be put off until just before the thread's next step, so that one may follow at
/// once, whatever it does. This needs a state in which all threads are run, since the orders that
/// it leaves out here must be tried from there. A deadlock may end with right movers of several
/// threads. They can be replayed, highest lock first, if each thread has taken its locks in
/// ascending order; so a transaction ends before a lock that is out of order.
class Transaction {
 public:
  Transaction(const Slots& slots, bool stops_at_races)
      : slots_(slots), stops_at_races_(stops_at_races) {}

  struct Start {
    std::span<const LiveThread> threads;
    std::size_t runner;
    const Result& first;  ///< Of the runner's step.
    const FutureFootprints& futures;
    bool runs_all_threads;
  };

  /// The joint result of the runner's step and those that may follow it. `step_in(state, thread)`
  /// gives the runner's step in a later state; if it gives null, so does this. The state is left as
  /// it was, and the result is valid until the next call.
  template <class StepIn>
  const Result* run(State& state, const Start& start, StepIn step_in) {
    const LiveThread& runner = start.threads[start.runner];
    const Step* step = runner.step;
    const Result& first = start.first;
    if (!may_go_on(first)) return &first;

    const Slot seat = slots_.thread_slots()[runner.position];
    Gates held = slots_.thread(runner.thread).gates;
    Gates taken = 0;
    bool moves_right = start.runs_all_threads && (step->needs != 0 || step->chooses_much());
    writes_.clear();
    whole_ = {};
    std::uint32_t length = 1;
    for (;; ++length) {
      const Result& result = length == 1 ? first : step->results.front();
      apply(state, seat, result);
      if (!may_go_on(result) || length == kLongestTransaction) break;
      const Gates before = std::exchange(held, slots_.thread(result.thread).gates);
      taken |= held & ~before;
      moves_right = moves_right && is_right_mover(start, *step, before, held);
      step = step_in(state, result.thread);
      if (step == nullptr || !is_simple(*step)) break;
      const bool is_due = moves_right && is_in_order(*step, taken) &&
                          (!stops_at_races_ || is_right_mover(start, *step, held, after(*step)));
      if (!is_due && !is_independent(start, *step, held)) break;
    }
    for (Write& write : writes_) std::swap(write.content, state[write.slot]);
    state[seat] = runner.thread;
    whole_.writes = writes_;
    if (step == nullptr) return nullptr;
    return length == 1 ? &first : &whole_;
  }

 private:
  static bool may_go_on(const Result& result) {
    return result.kind == ResultKind::Moved && result.thread >= kAlive && !result.spawns;
  }

  /// Garbage is collected only at the end, so a step that could notice it has to wait for that. One
  /// with several results waits too, since many transactions tend to meet just before it.
  bool is_simple(const Step& step) const {
    const int unwanted = Step::kMayNotMove | Step::kHindersReduction |
                         (whole_.may_leave_garbage ? Step::kSeesGarbage : 0);
    return step.moves() && step.results.size() == 1 && (step.traits & unwanted) == 0;
  }

  static bool is_in_order(const Step& step, Gates taken) {
    return step.needs == 0 || (step.needs & -step.needs) > taken;
  }

  Gates after(const Step& step) const { return slots_.thread(step.results.front().thread).gates; }

  static bool is_update(const FootprintWord& word) { return word.uses.updates != 0; }

  /// An update of a queue can end another thread's wait without conflicting with it.
  bool is_right_mover(const Start& start, const Step& step, Gates before, Gates held) const {
    return (held & ~before & ~step.needs) == 0 && std::ranges::none_of(step.footprint, is_update) &&
           is_independent(start, step, held);
  }

  bool is_independent(const Start& start, const Step& step, Gates shut) const {
    for (std::size_t other = 0; other < start.threads.size(); ++other) {
      const std::uint32_t shape = slots_.thread(start.threads[other].thread).shape;
      if (other != start.runner && start.futures.may_conflict(step.footprint, shape, shut))
        return false;
    }
    return true;
  }

  void apply(State& state, Slot seat, const Result& result) {
    state[seat] = whole_.thread = result.thread;
    whole_.spawns |= result.spawns;
    whole_.may_leave_garbage |= result.may_leave_garbage;
    whole_.may_reorder_objects |= result.may_reorder_objects;
    for (const Write& write : result.writes) {
      const ContentId old = std::exchange(state[write.slot], write.content);
      if (std::ranges::find(writes_, write.slot, &Write::slot) == writes_.end())
        writes_.push_back({write.slot, old});
    }
  }

  const Slots& slots_;
  /// A race shows only in a state in which both of its steps come next.
  bool stops_at_races_;
  std::vector<Write> writes_;  ///< With the old contents, until the end of `run`.
  Result whole_;
};

}  // namespace ainfc::explore
