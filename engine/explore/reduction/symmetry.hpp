#pragma once

#include <vector>

#include "engine/explore/state/slots.hpp"

namespace ainfc::explore {

/// Symmetry reduction, of threads (Ip and Dill's scalarsets) and of the heap (Iosif).
///
/// No step can tell where an anonymous thread sits or which slot an object has. So a state behaves
/// like any other that has them elsewhere, with every handle and pointer renamed to match. One form
/// stands for them all: threads descend by rank, and objects are numbered in the order in which a
/// walk from the globals meets them. Where that leaves a tie, two forms may be kept for one state,
/// which costs time and nothing else.
class Symmetry {
 public:
  explicit Symmetry(Slots& slots) : slots_(slots) {}

  /// Fails, and spoils the state, if it needs a content that is new and may not be interned.
  bool sort(State& state, bool may_intern);
  /// Where the last `sort` put the thread that was at `position`.
  Position moved(Position position) const { return moved_[position]; }

  bool is_movable(ContentId thread) const { return slots_.rank(thread) != Slots::kFixedRank; }
  /// Whether two threads are in the same state and nothing refers to either.
  bool are_twins(const State& state, Position first, Position second) const;

 private:
  static constexpr std::uint32_t kUnmet = UINT32_MAX;

  void meet_all_from(const State& state, Slot root);
  bool goes_before(const State& state, Position first, Position second) const;
  void order_threads(const State& state);
  bool rename(State& state, bool may_intern);

  Slots& slots_;
  std::vector<Position> seats_;
  std::vector<Position> order_;
  std::vector<Position> moved_;
  std::vector<std::uint32_t> met_at_;  ///< By slot: when the walk first saw a reference to it.
  std::uint32_t met_count_ = 0;
  std::vector<Slot> objects_;  ///< The movable ones, in the order in which they were met.
  std::vector<Slot> target_;   ///< By slot.
  std::vector<std::uint32_t> instance_;
  State before_;
};

}  // namespace ainfc::explore
