#include "engine/explore/reduction/symmetry.hpp"

#include <algorithm>

namespace ainfc::explore {

std::uint32_t Symmetry::referrer(const State& state, Position position) const {
  for (const Slot slot : slots_.handle_slots()) {
    if (state[slot] == Slots::handle_content(position, false)) return slot;
  }
  return 0;
}

bool Symmetry::are_twins(const State& state, Position first, Position second) const {
  const ContentId thread = state[slots_.thread_slots()[first]];
  return thread == state[slots_.thread_slots()[second]] && is_movable(thread) &&
         referrer(state, first) == 0 && referrer(state, second) == 0;
}

void Symmetry::sort(State& state) {
  const std::vector<Slot>& threads = slots_.thread_slots();
  seats_.clear();
  entries_.clear();
  moved_.resize(threads.size());
  for (Position position = 0; position < threads.size(); ++position) {
    moved_[position] = position;
    const ContentId thread = state[threads[position]];
    if (!is_movable(thread)) continue;
    seats_.push_back(position);
    // An insertion sort: one step leaves the threads almost in order.
    const Entry entry{{slots_.rank(thread), referrer(state, position)}, position};
    auto at = entries_.insert(entries_.end(), entry);
    for (; at != entries_.begin() && (at - 1)->rank < entry.rank; --at) *at = *(at - 1);
    *at = entry;
  }
  for (std::size_t index = 0; index < seats_.size(); ++index) {
    state[threads[seats_[index]]] = static_cast<ContentId>(entries_[index].rank.first);
    moved_[entries_[index].position] = seats_[index];
  }
  for (const Slot slot : slots_.handle_slots()) {
    if (const auto position = Slots::anonymous_position(state[slot])) {
      state[slot] = Slots::handle_content(moved_[*position], false);
    }
  }
}

}  // namespace ainfc::explore
