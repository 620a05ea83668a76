#pragma once

#include <vector>

#include "engine/explore/step/model.hpp"
#include "engine/explore/step/step.hpp"

namespace ainfc::explore {

/// Applies results to states, and clears away what nothing refers to any more: objects, ended
/// threads, and facts about dead unknowns. That is what lets an endless model repeat a state.
class Collector {
 public:
  explicit Collector(Model& model) : slots_(model.slots), reasoner_(model.reasoner) {}

  void apply(State& state, Position position, const Result& result);

  /// Whether `apply` may change the model, and so must not run beside another thread of ours.
  static bool may_intern(const State& state, const Result& result) {
    return result.may_leave_garbage &&
           (state[kFactsSlot] != 0 ||
            std::ranges::count(result.writes, kFactsSlot, &Write::slot) > 0);
  }

 private:
  void collect(State& state);
  void mark(const State& state);
  void prune_facts(State& state);

  Slots& slots_;
  Reasoner& reasoner_;
  std::vector<std::uint8_t> is_reached_;
  std::vector<Slot> pending_;
  Names live_names_;
};

}  // namespace ainfc::explore
