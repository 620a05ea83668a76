#include "engine/explore/reduction/symmetry.hpp"

#include <algorithm>
#include <numeric>

#include "engine/explore/base/heuristics.hpp"

namespace ainfc::explore {

bool Symmetry::are_twins(const State& state, Position first, Position second) const {
  const Slot one = slots_.thread_slots()[first];
  const Slot other = slots_.thread_slots()[second];
  if (state[one] != state[other] || !is_movable(state[one])) return false;
  if (!slots_.has_referents()) return true;
  const auto refers = [&](Slot slot) {
    return slot < state.size() &&
           std::ranges::any_of(
               slots_.referents(slot, state[slot]),
               [&](Slot referent) { return referent == one || referent == other; });
  };
  return std::ranges::none_of(slots_.dynamic_slots(), refers) &&
         std::ranges::none_of(slots_.linking_roots(), refers);
}

bool Symmetry::sort(State& state, bool may_intern) {
  const std::vector<Slot>& threads = slots_.thread_slots();
  if (slots_.has_referents()) {
    met_at_.assign(slots_.count(), kUnmet);
    met_count_ = 0;
    objects_.clear();
    for (const Slot slot : slots_.linking_roots()) meet_all_from(state, slot);
    for (const Slot slot : slots_.fixed_objects()) meet_all_from(state, slot);
    for (const Slot slot : threads) {
      if (!is_movable(state[slot])) meet_all_from(state, slot);
    }
  }
  order_threads(state);
  if (slots_.has_referents()) {
    for (const Position position : order_) meet_all_from(state, threads[position]);
    if (met_count_ > 0) return rename(state, may_intern);
  }
  before_.clear();
  for (const Position position : order_) before_.push_back(state[threads[position]]);
  for (std::size_t at = 0; at < seats_.size(); ++at) state[threads[seats_[at]]] = before_[at];
  return true;
}

void Symmetry::meet_all_from(const State& state, Slot root) {
  for (std::size_t next = objects_.size();; root = objects_[next++]) {
    for (const Slot referent : slots_.referents(root, state[root])) {
      if (met_at_[referent] != kUnmet) continue;
      met_at_[referent] = met_count_++;
      if (slots_.kind(referent) == SlotKind::Object) objects_.push_back(referent);
    }
    if (next == objects_.size()) return;
  }
}

/// Threads of one rank are told apart by what refers to them, and then by what they refer to.
inline bool Symmetry::goes_before(const State& state, Position first, Position second) const {
  const Slot one = slots_.thread_slots()[first];
  const Slot other = slots_.thread_slots()[second];
  const std::uint64_t rank = slots_.rank(state[one]);
  if (rank != slots_.rank(state[other]) || !slots_.has_referents()) {
    return rank > slots_.rank(state[other]);
  }
  if (met_at_[one] != met_at_[other]) return met_at_[one] < met_at_[other];
  const auto key = [&](Slot slot) {
    return std::pair(met_at_[slot], slots_.pattern(slot, state[slot]));
  };
  return std::ranges::lexicographical_compare(slots_.referents(one, state[one]),
                                              slots_.referents(other, state[other]), {}, key, key);
}

void Symmetry::order_threads(const State& state) {
  const std::vector<Slot>& threads = slots_.thread_slots();
  seats_.clear();
  order_.clear();
  moved_.resize(threads.size());
  for (Position position = 0; position < threads.size(); ++position) {
    moved_[position] = position;
    if (!is_movable(state[threads[position]])) continue;
    seats_.push_back(position);
    // An insertion sort: one step leaves the threads almost in order.
    auto at = order_.insert(order_.end(), position);
    for (; at != order_.begin() && goes_before(state, position, *(at - 1)); --at) *at = *(at - 1);
    *at = position;
  }
  for (std::size_t at = 0; at < seats_.size(); ++at) moved_[order_[at]] = seats_[at];
}

bool Symmetry::rename(State& state, bool may_intern) {
  const std::vector<Slot>& threads = slots_.thread_slots();
  target_.resize(slots_.count());
  std::iota(target_.begin(), target_.end(), 0U);
  bool moves_any = false;
  const auto send = [&](Slot from, Slot to) {
    target_[from] = to;
    moves_any |= from != to;
  };
  for (const Position position : order_) send(threads[position], threads[moved_[position]]);
  const bool sorts_objects = objects_.size() <= kMostObjectsToSort;
  for (std::size_t at = 0; sorts_objects && at < objects_.size(); ++at) {
    send(objects_[at], slots_.movable_objects()[at]);
  }
  if (!moves_any) return true;

  before_ = state;
  const auto place = [&](Slot slot) {
    std::optional<ContentId> content = before_[slot];
    const std::span<const Slot> referents = slots_.referents(slot, *content);
    if (std::ranges::any_of(referents,
                            [&](Slot referent) { return target_[referent] != referent; })) {
      instance_.assign(1, slots_.pattern(slot, *content));
      for (const Slot referent : referents) instance_.push_back(target_[referent]);
      content = slots_.find_instance(slot, instance_);
      if (!content && may_intern) content = slots_.intern_instance(slot, instance_);
    }
    state[target_[slot]] = content.value_or(0);
    return content.has_value();
  };
  for (const Slot slot : objects_) state[slot] = kVacant;
  return std::ranges::all_of(slots_.linking_roots(), place) &&
         std::ranges::all_of(slots_.fixed_objects(), place) &&
         std::ranges::all_of(threads, place) && std::ranges::all_of(objects_, place);
}

}  // namespace ainfc::explore
