#pragma once

#include <map>
#include <set>
#include <unordered_map>
#include <vector>

#include "engine/explore/state/step.hpp"

namespace ainfc::explore {

/// The cells, locks and threads by which one step can be ordered before another.
using Signals = std::set<Value>;

/// The events on all the paths that lead to one result of a step. Paths that have met share what
/// follows, so the events form a graph, whose paths may be far too many to list.
class StepAccesses {
 public:
  /// Accesses by their cell.
  using Accesses = std::multimap<Value, StepEvent>;

  StepAccesses(const History& history, std::uint32_t last);

  /// Those that it waits for, locks or joins.
  const Signals& acquired() const { return acquired_; }
  /// Those that it writes, unlocks, starts or ends.
  const Signals& released() const { return released_; }
  /// Those of them that some access of its own comes after.
  const Signals& released_early() const { return released_early_; }
  /// Its accesses, grouped by which of the `relevant` signals it releases afterwards on some path.
  /// A write counts as released after itself.
  std::map<Signals, Accesses> accesses_by_later_signals(const Signals& relevant) const;

  /// Visits each access that some path reaches before it acquires one of the signals, and says
  /// whether some path gets to the end like that.
  template <class Visit>
  bool for_each_unordered(const Signals& signals, Visit visit) const {
    std::set<std::uint32_t> seen{0};
    for (std::vector<std::uint32_t> pending{0}; !pending.empty();) {
      const auto next = following_.find(pending.back());
      pending.pop_back();
      if (next == following_.end()) continue;
      for (const std::uint32_t list : next->second) {
        const StepEvent& event = history_.last(list);
        if (event.kind == StepEvent::Kind::Acquire && signals.contains(event.subject)) continue;
        if (!seen.insert(list).second) continue;
        if (is_access(event)) visit(event);
        pending.push_back(list);
      }
    }
    return seen.contains(last_);
  }

  static bool is_access(const StepEvent& event) {
    return event.kind == StepEvent::Kind::Read || event.kind == StepEvent::Kind::Write;
  }

 private:
  std::vector<std::uint32_t> preceding(std::uint32_t list) const;

  const History& history_;
  std::uint32_t last_;
  std::unordered_map<std::uint32_t, std::vector<std::uint32_t>> following_;
  Signals acquired_;
  Signals released_;
  Signals released_early_;
};

}  // namespace ainfc::explore
