#include "engine/explore/reachability/expander.hpp"

#include "engine/explore/space/wait_cycle.hpp"

namespace ainfc::explore {

void SuccessorBatch::clear() {
  successors.truncate(0);
  missed.clear();
  reduced.clear();
  violating.reset();
  coverage = {};
}

Expander::Expander(Space& space, const Packing& packing)
    : space_(space),
      slots_(space.slots()),
      packing_(packing),
      collector_(space.env()),
      symmetry_(space.env().slots),
      goal_(space.query().goal),
      reduces_(space.env().options.use_reductions),
      reports_wait_cycles_(space.reports_wait_cycles()) {}

void Expander::prepare(Mode mode) {
  mode_ = mode;
  avoids_interning_ = !mode.is_alone && slots_.content_count(kConditionSlot) > 1;
  renames_ = space_.is_symmetric() && slots_.has_referents();
  state_.assign(packing_.slot_count(), 0);
  runner_room_.resize(slots_.thread_slots().size());
}

bool Expander::find_runners() {
  LiveThread* next = runner_room_.data();
  std::uint16_t traits = 0;
  const ContentId* const state = state_.data();
  const std::span<const Slot> threads = slots_.thread_slots();
  for (Position position = 0; position < threads.size(); ++position) {
    const ContentId thread = state[threads[position]];
    if (thread < kAlive) continue;
    const Step* step = space_.cache().find(state, position, thread);
    if (step == nullptr) return false;
    traits |= step->traits;
    *next++ = {position, thread, step};
  }
  runners_ = {runner_room_.data(), next};
  traits_ = traits;
  return true;
}

bool Expander::must_intern() const {
  return std::ranges::any_of(runners_, [&](const LiveThread& runner) {
    return std::ranges::any_of(runner.step->results, [&](const Result& result) {
      return Collector::may_intern(state_, result);
    });
  });
}

bool Expander::has_wait_cycle() {
  if (!reports_wait_cycles_ || (traits_ & Step::kWaitsForThread) == 0) return false;
  step_at_.assign(runner_room_.size(), nullptr);
  for (const LiveThread& runner : runners_) step_at_[runner.position] = runner.step;
  const auto count = static_cast<Position>(step_at_.size());
  return find_wait_cycle(count, [&](Position position) { return step_at_[position]; }).has_value();
}

void Expander::inspect(SuccessorBatch& batch) {
  const bool is_finished = (traits_ & Step::kNotDaemon) == 0;
  bool is_violating = !is_finished && (traits_ & (Step::kGetsSomewhere | Step::kIdle)) == 0;
  if (is_finished) batch.coverage.has_finished = true;
  if ((traits_ & Step::kMayNotMove) != 0) {
    bool is_dead_end = !is_finished;
    for (const LiveThread& runner : runners_) {
      for (const Result& result : runner.step->results) {
        batch.coverage.note(result);
        if (result.kind != ResultKind::Discarded && !runner.step->is_idle()) is_dead_end = false;
      }
      is_violating = is_violating || runner.step->failure();
    }
    const bool is_early = slots_.thread(runners_.front().thread).is_alone;
    (is_early ? batch.coverage.has_early_dead_end : batch.coverage.has_dead_end) |= is_dead_end;
  }
  if (goal_ != Goal::Violation || batch.violating) return;
  if (is_violating || has_wait_cycle()) batch.violating = index_;
}

/// Whether the model has finished, or has a thread in a loop with no way out.
bool Expander::is_past_finishing() const {
  return (traits_ & Step::kNotDaemon) == 0 ||
         std::ranges::any_of(runners_, [&](const LiveThread& runner) {
           const ThreadInfo& thread = slots_.thread(runner.thread);
           return !thread.is_daemon && !thread.can_end;
         });
}

/// True if that may leave some out.
bool Expander::choose_runners() {
  starter_.reset();
  chosen_ = kAllThreads;
  if (!reduces_ || mode_.runs_all) return false;
  if ((traits_ & Step::kSilentStart) != 0) {
    // Such a step commutes with everything, and lies on no cycle.
    for (starter_ = 0; !runners_[*starter_].step->is_silent_start();) ++*starter_;
    return true;
  }
  if (mode_.futures != nullptr) chosen_ = persistent_set(runners_, slots_, *mode_.futures);
  return chosen_ != kAllThreads;
}

bool Expander::mirrors_previous(std::size_t runner) const {
  return runner > 0 && runners_[runner].thread == runners_[runner - 1].thread &&
         space_.is_symmetric() && is_chosen(runner - 1) &&
         (renames_ ? symmetry_.are_twins(state_, runners_[runner - 1].position,
                                         runners_[runner].position)
                   : symmetry_.is_movable(runners_[runner].thread));
}

/// Whether the threads stay in order, and so no handle needs renaming. Unlike threads mostly do.
bool Expander::keeps_order(std::size_t runner, ContentId thread) const {
  const std::uint64_t rank = slots_.rank(thread);
  if (!space_.is_symmetric() || rank == Slots::kFixedRank) return true;
  if (runner + 1 < runners_.size() && slots_.rank(runners_[runner + 1].thread) >= rank)
    return false;
  if (runner == 0) return true;
  const std::uint64_t above = slots_.rank(runners_[runner - 1].thread);
  return above > rank && above != Slots::kFixedRank;
}

/// The other threads are in order already, so the one that stepped just slides to its place.
Slot Expander::make_way(Position position, ContentId thread, Word* next) const {
  const std::span<const Slot> threads = slots_.thread_slots();
  const std::uint64_t rank = slots_.rank(thread);
  Slot seat = threads[position];
  const auto slide = [&](Position direction, auto passes) {
    for (Position at = position + direction; at < threads.size(); at += direction) {
      const ContentId other = state_[threads[at]];
      if (slots_.rank(other) == Slots::kFixedRank) continue;
      if (!passes(rank, slots_.rank(other))) break;
      packing_.change(next, seat, state_[seat], other);
      seat = threads[at];
    }
  };
  slide(-1U, std::greater<>());
  slide(1U, std::less<>());
  return seat;
}

bool Expander::patch(std::size_t runner, const Result& result, Word* next) {
  const Position position = runners_[runner].position;
  const bool stays = keeps_order(runner, result.thread);
  if (result.spawns || result.may_leave_garbage ||
      (renames_ && (!stays || result.may_reorder_objects || has_equal_threads()))) {
    return patch_in_full(position, result, next);
  }
  for (const Write& write : result.writes) {
    packing_.change(next, write.slot, state_[write.slot], write.content);
  }
  const Slot seat =
      stays ? slots_.thread_slots()[position] : make_way(position, result.thread, next);
  packing_.change(next, seat, state_[seat], result.thread);
  return true;
}

/// Their order depends on references, which any step may change.
bool Expander::has_equal_threads() const {
  std::uint64_t previous = 0;
  for (const LiveThread& runner : runners_) {
    if (!symmetry_.is_movable(runner.thread)) continue;
    const std::uint64_t rank = slots_.rank(runner.thread);
    if (std::exchange(previous, rank) == rank) return true;
  }
  return false;
}

bool Expander::add_successors(std::size_t runner, const Word* packed, SuccessorBatch& batch) {
  const std::uint32_t words = packing_.words();
  for (const Result& result : runners_[runner].step->results) {
    if (!result.has_next_state()) continue;
    Word* record = batch.successors.extend(words + 1);
    copy_words(packed, words, record + 1);
    if (!patch(runner, result, record + 1)) return false;
    record[0] = SuccessorBatch::header(VisitedSet::hash(record + 1, words), index_);
  }
  return true;
}

[[gnu::flatten]] void Expander::expand(StateIndex index, const Word* packed,
                                       SuccessorBatch& batch) {
  index_ = index;
  packing_.unpack(packed, state_);
  if (!find_runners() || (avoids_interning_ && must_intern())) {
    batch.missed.push_back(index);
    return;
  }
  if (goal_ == Goal::Finishes && is_past_finishing()) return;
  inspect(batch);
  const bool is_reduced = choose_runners();
  const std::size_t successors_before = batch.successors.size();

  // Idle steps are needed only to arrive at a deadlock.
  const bool skips_idle = reduces_ && (traits_ & Step::kGetsSomewhere) != 0;
  const std::uint16_t wanted = Step::kGetsSomewhere | (skips_idle ? 0 : Step::kIdle);
  for (std::size_t runner = 0; runner < runners_.size(); ++runner) {
    if ((runners_[runner].step->traits & wanted) != 0 && is_chosen(runner) &&
        !mirrors_previous(runner) && !add_successors(runner, packed, batch)) {
      batch.successors.truncate(successors_before);
      batch.missed.push_back(index);
      return;
    }
  }
  if (is_reduced) batch.reduced.push_back(index);
}

std::vector<LiveThread> Expander::left_out() const {
  std::vector<LiveThread> left;
  for (std::size_t runner = 0; runner < runners_.size(); ++runner) {
    if (!is_chosen(runner) && runners_[runner].step->moves()) left.push_back(runners_[runner]);
  }
  return left;
}

bool Expander::may_be_same(const LiveThread& one, const LiveThread& other) const {
  return slots_.thread(one.thread).shape == slots_.thread(other.thread).shape &&
         (one.position == other.position ||
          (space_.is_symmetric() && symmetry_.is_movable(one.thread)));
}

[[gnu::noinline]] bool Expander::patch_in_full(Position position, const Result& result,
                                               Word* next) {
  next_ = state_;
  collector_.apply(next_, position, result);
  if (space_.is_symmetric() && !symmetry_.sort(next_, false)) return false;
  for (Slot slot = 0; slot < next_.size(); ++slot) {
    if (state_[slot] != next_[slot]) packing_.change(next, slot, state_[slot], next_[slot]);
  }
  return true;
}

}  // namespace ainfc::explore
