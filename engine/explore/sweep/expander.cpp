#include "engine/explore/sweep/expander.hpp"

#include "engine/explore/space/cursor.hpp"

namespace ainfc::explore {

void Harvest::clear() {
  successors.truncate(0);
  missed.clear();
  reduced.clear();
  violating.reset();
  sightings = {};
}

Expander::Expander(Space& space, const Packing& packing)
    : space_(space),
      slots_(space.slots()),
      packing_(packing),
      collector_(space.model()),
      sorter_(space.slots()) {}

void Expander::prepare(Mode mode) {
  mode_ = mode;
  state_.assign(packing_.slot_count(), 0);
}

bool Expander::find_runners() {
  runners_.clear();
  const std::vector<Slot>& threads = slots_.thread_slots();
  for (Position position = 0; position < threads.size(); ++position) {
    const ContentId thread = state_[threads[position]];
    if (thread < kAlive) continue;
    const Step* step = space_.cache().find(state_.data(), position, thread);
    if (step == nullptr) return false;
    runners_.push_back({position, thread, step});
  }
  return true;
}

bool Expander::must_intern() const {
  return slots_.content_count(kFactsSlot) > 1 &&
         std::ranges::any_of(runners_, [&](const Runner& runner) {
           return std::ranges::any_of(runner.step->results, [&](const Result& result) {
             return Collector::may_intern(state_, result);
           });
         });
}

void Expander::inspect(Harvest& harvest) const {
  bool can_move = false;
  bool is_violating = false;
  for (const Runner& runner : runners_) {
    for (const Result& result : runner.step->results) {
      can_move = true;
      if (result.has_next_state()) continue;
      harvest.sightings.note(result);
      is_violating = is_violating || result.kind == ResultKind::Failed;
    }
  }
  if (space_.is_finished(state_)) {
    harvest.sightings.has_finished = true;
  } else if (!can_move) {
    is_violating = true;
  }
  if (is_violating && !harvest.violating) harvest.violating = index_;
}

bool Expander::mirrors_previous(std::size_t runner, RunnerSet chosen) const {
  return runner > 0 && runners_[runner].thread == runners_[runner - 1].thread &&
         space_.is_symmetric() && (chosen >> (runner - 1) % 64 & 1) != 0 &&
         sorter_.are_twins(state_, runners_[runner - 1].position, runners_[runner].position);
}

void Expander::expand(StateIndex index, const Word* packed, Harvest& harvest) {
  index_ = index;
  packing_.unpack(packed, state_);
  if (!find_runners() || (!mode_.is_alone && must_intern())) {
    harvest.missed.push_back(index);
    return;
  }
  inspect(harvest);
  const RunnerSet chosen =
      mode_.futures == nullptr ? kAllRunners : persistent_set(runners_, slots_, *mode_.futures);
  if (chosen != kAllRunners) harvest.reduced.push_back(index);

  const std::uint32_t words = packing_.words();
  const bool renames_handles = space_.is_symmetric() && !slots_.handle_slots().empty();
  for (std::size_t runner = 0; runner < runners_.size(); ++runner) {
    if ((chosen >> runner % 64 & 1) == 0 || mirrors_previous(runner, chosen)) continue;
    for (const Result& result : runners_[runner].step->results) {
      if (!result.has_next_state()) continue;
      Word* record = harvest.successors.extend(words + 1);
      for (std::uint32_t at = 0; at < words; ++at) record[at + 1] = packed[at];
      if (result.spawns || result.may_leave_garbage || renames_handles) {
        patch_general(runners_[runner].position, result, record + 1);
      } else {
        patch_plain(runners_[runner].position, result, record + 1);
      }
      record[0] = Harvest::header(VisitedSet::hash(record + 1, words), index);
    }
  }
}

/// The other threads are in order already, so the one that stepped just slides to its place.
void Expander::patch_plain(Position position, const Result& result, Word* next) const {
  for (const Write& write : result.writes) {
    packing_.change(next, write.slot, state_[write.slot], write.content);
  }
  const std::vector<Slot>& threads = slots_.thread_slots();
  Slot seat = threads[position];
  if (space_.is_symmetric() && sorter_.is_movable(result.thread)) {
    const bool rises = result.thread > state_[seat];
    const Position direction = rises ? -1U : 1U;
    for (Position at = position + direction; at < threads.size(); at += direction) {
      const ContentId other = state_[threads[at]];
      if (!sorter_.is_movable(other)) continue;
      if (rises ? other >= result.thread : other <= result.thread) break;
      packing_.change(next, seat, state_[seat], other);
      seat = threads[at];
    }
  }
  packing_.change(next, seat, state_[seat], result.thread);
}

void Expander::patch_general(Position position, const Result& result, Word* next) {
  next_ = state_;
  collector_.apply(next_, position, result);
  if (space_.is_symmetric()) sorter_.sort(next_);
  for (Slot slot = 0; slot < next_.size(); ++slot) {
    packing_.change(next, slot, state_[slot], next_[slot]);
  }
}

}  // namespace ainfc::explore
