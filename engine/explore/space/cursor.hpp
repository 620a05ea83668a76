#pragma once

#include <optional>
#include <vector>

#include "engine/explore/space/space.hpp"

namespace ainfc::explore {

struct Move {
  engine::ThreadId thread = 0;
  std::uint32_t result = 0;  ///< An index into Step::results.
  bool then_sort = true;
};

/// An execution from the initial state.
using Route = std::vector<Move>;

/// Follows one execution, and keeps track of which thread is which.
class Cursor {
 public:
  explicit Cursor(Space& space, const Route& route = {});

  State& state() { return state_; }
  const Route& route() const { return route_; }
  /// The steps of other threads that came right after a step that ended at a yield.
  std::uint32_t switches() const { return switches_; }
  /// Whether the last step had no next state.
  bool has_ended() const { return has_ended_; }
  /// The thread that moved last, if it stands at a yield.
  std::optional<Position> yielding() const;

  engine::ThreadId thread_at(Position position) const { return threads_[position]; }
  std::optional<Position> position_of(engine::ThreadId thread) const;

  /// After a result without a next state, the execution is over and the state stays as it was.
  const Result& advance(Position position, std::uint32_t result, bool then_sort = true);
  const Result& advance(const Move& move) {
    return advance(position_of(move.thread).value(), move.result, move.then_sort);
  }
  /// Takes whichever move or transaction leads to this sorted state.
  void advance_to(const State& next);
  /// Takes a step that fails, if there is one. Also true in a deadlock or a cycle of waits.
  bool advance_to_violation();

 private:
  void name_new_threads(const Result& result);
  void follow_sort();
  std::uint32_t steps_to(const State& next, Choice first, std::uint32_t longest) const;

  Space* space_;
  State state_;
  Route route_;
  std::vector<engine::ThreadId> threads_{0};  ///< By position.
  std::vector<Position> positions_{0};        ///< By thread; stale once it has ended.
  std::optional<engine::ThreadId> yielding_;
  std::uint32_t switches_ = 0;
  bool has_ended_ = false;
};

}  // namespace ainfc::explore
