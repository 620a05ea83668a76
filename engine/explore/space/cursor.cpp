#include "engine/explore/space/cursor.hpp"

#include <algorithm>
#include <stdexcept>

namespace ainfc::explore {
namespace {

constexpr engine::ThreadId kNobody = UINT32_MAX;

}  // namespace

Cursor::Cursor(Space& space, const Route& route) : space_(&space), state_(space.initial()) {
  for (const Move& move : route) advance(move);
}

std::optional<Position> Cursor::position_of(engine::ThreadId thread) const {
  if (thread >= positions_.size() || threads_[positions_[thread]] != thread) return std::nullopt;
  return positions_[thread];
}

std::optional<Position> Cursor::yielding() const {
  return yielding_ ? position_of(*yielding_) : std::nullopt;
}

const Result& Cursor::advance(Position position, std::uint32_t index, bool then_sort) {
  const Step& step = space_->step(state_, position);
  if (index >= step.results.size())
    throw std::logic_error("a route takes a step that is not there");
  const Result& result = step.results[index];
  const engine::ThreadId thread = threads_[position];
  route_.push_back({thread, index, then_sort});
  if (result.kind != ResultKind::Narrowed) {
    if (yielding_ && yielding_ != thread) ++switches_;
    const bool yields = space_->slots().thread(result.thread).stop == Stop::Yield;
    yielding_ = yields ? std::optional(thread) : std::nullopt;
  }
  has_ended_ = !result.has_next_state();
  if (has_ended_) return result;

  space_->apply(state_, position, result);
  threads_.resize(space_->position_count(), kNobody);
  if (result.thread < kAlive) threads_[position] = kNobody;
  if (result.spawns) name_new_threads(result);
  if (then_sort) follow_sort();
  return result;
}

void Cursor::name_new_threads(const Result& result) {
  for (const StepEvent& event : space_->query().history.events(result.history)) {
    if (event.kind != StepEvent::Kind::Spawn) continue;
    threads_[event.subject.index()] = static_cast<engine::ThreadId>(positions_.size());
    positions_.push_back(event.subject.index());
  }
}

void Cursor::follow_sort() {
  space_->sort(state_);
  const std::vector<engine::ThreadId> before = threads_;
  for (Position position = 0; position < before.size(); ++position) {
    threads_[space_->moved(position)] = before[position];
    if (before[position] != kNobody) positions_[before[position]] = space_->moved(position);
  }
}

void Cursor::advance_to(const State& next) {
  std::optional<Choice> choice;
  space_->for_each_successor(state_, true, [&](Choice taken, const Result&, const State& reached) {
    if (!choice && std::ranges::equal(trimmed(reached), trimmed(next))) choice = taken;
  });
  if (!choice) throw std::logic_error("a visited state does not follow from its parent");
  advance(choice->position, choice->result);
}

bool Cursor::advance_to_violation() {
  const auto failure = space_->find_result(
      state_, [](Position, const Result& result) { return result.kind == ResultKind::Failed; });
  if (failure) advance(failure->position, failure->result);
  if (failure || space_->is_deadlocked(state_)) return true;
  const auto first = space_->wait_cycle(state_, true);
  if (!first) return false;
  Position member = *first;
  do {
    const Step& step = space_->step(state_, member);
    if (step.is_idle()) advance(member, 0, false);
    member = step.awaited;
  } while (member != *first);
  return true;
}

}  // namespace ainfc::explore
