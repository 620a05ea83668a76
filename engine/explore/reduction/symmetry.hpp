#pragma once

#include <vector>

#include "engine/explore/state/slots.hpp"

namespace ainfc::explore {

/// Symmetry reduction. No step can tell where an anonymous thread sits, so states that differ only
/// in the order of such threads behave alike, and one order stands for them all: descending by
/// rank. A global that holds a moved thread's handle is renamed with it.
class Symmetry {
 public:
  explicit Symmetry(const Slots& slots) : slots_(slots) {}

  void sort(State& state);
  /// Where the last `sort` put the thread that was at `position`.
  Position moved(Position position) const { return moved_[position]; }

  bool is_movable(ContentId thread) const { return slots_.rank(thread) != Slots::kFixedRank; }
  /// Whether two threads are in the same state and nothing refers to either.
  bool are_twins(const State& state, Position first, Position second) const;

 private:
  struct Entry {
    std::pair<std::uint64_t, Slot> rank;
    Position position;
  };

  /// Tells equal threads apart by the first global that refers to each; 0 if none does.
  std::uint32_t referrer(const State& state, Position position) const;

  const Slots& slots_;
  std::vector<Position> seats_;
  std::vector<Entry> entries_;
  std::vector<Position> moved_;
};

}  // namespace ainfc::explore
