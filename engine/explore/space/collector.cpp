#include "engine/explore/space/collector.hpp"

#include <algorithm>

namespace ainfc::explore {

void Collector::apply(State& state, Position position, const Result& result) {
  state.resize(slots_.count());
  state[slots_.thread_slots()[position]] = result.thread;
  for (const Write& write : result.writes) state[write.slot] = write.content;
  if (result.may_leave_garbage) collect(state);
}

void Collector::collect(State& state) {
  mark(state);
  for (Slot slot = slots_.first_dynamic(); slot < state.size(); ++slot) {
    if (is_reached_[slot] == 0) state[slot] = kVacant;
  }
  if (state[kFactsSlot] != 0) prune_facts(state);
}

void Collector::mark(const State& state) {
  is_reached_.assign(state.size(), 0);
  live_names_.clear();
  const auto reach = [&](Slot slot) {
    if (std::exchange(is_reached_[slot], 1) == 0) pending_.push_back(slot);
  };
  pending_ = slots_.linking_roots();
  for (const Slot slot : slots_.thread_slots()) {
    if (state[slot] >= kAlive) reach(slot);
  }
  while (!pending_.empty()) {
    const Slot slot = pending_.back();
    pending_.pop_back();
    for (const Value link : slots_.links(slot, state[slot])) {
      if (link.is_known()) {
        live_names_.push_back(link.index());
      } else {
        reach(link.is_handle() ? slots_.thread_slots()[link.index()] : link.index());
      }
    }
  }
}

void Collector::prune_facts(State& state) {
  std::ranges::sort(live_names_);
  live_names_.erase(std::unique(live_names_.begin(), live_names_.end()), live_names_.end());
  Facts facts = Facts::decode(slots_.content(kFactsSlot, state[kFactsSlot]));
  if (facts.names == live_names_) return;
  Values encoded;
  reasoner_.connected_to(facts, live_names_).encode(encoded);
  state[kFactsSlot] = slots_.intern(kFactsSlot, encoded);
}

}  // namespace ainfc::explore
