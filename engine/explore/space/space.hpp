#pragma once

#include <optional>

#include "engine/explore/space/collector.hpp"
#include "engine/explore/space/futures.hpp"
#include "engine/explore/space/step_cache.hpp"
#include "engine/explore/space/thread_sorter.hpp"
#include "engine/explore/step/step_context.hpp"

namespace ainfc::explore {

/// Thrown when a step shows that threads may not be sorted after all.
struct SymmetryBroken {};

/// The states and transitions of a program under one restriction.
class Space {
 public:
  Space(Model& model, const engine::Restriction& restriction);

  Model& model() const { return query_.model; }
  const Slots& slots() const { return query_.model.slots; }
  const Query& query() const { return query_; }
  bool is_symmetric() const { return is_symmetric_; }
  const State& initial() const { return initial_; }

  Position position_count() const { return static_cast<Position>(slots().thread_slots().size()); }
  /// Null unless a live thread sits there. Valid until the next step is computed.
  const ThreadInfo* thread_at(const State& state, Position position) const;
  bool is_finished(const State& state) const;
  /// Whether the model has not finished and no thread can do anything.
  bool is_deadlocked(State& state);

  /// Has no results unless a live thread sits there. May pad the state.
  const Step& step(State& state, Position position);
  const StepCache& cache() const { return cache_; }
  Futures futures() const { return shapes_.futures(); }

  void apply(State& state, Position position, const Result& result) {
    collector_.apply(state, position, result);
  }
  /// Puts the state in the form that stands for its symmetric variants.
  void sort(State& state) {
    if (is_symmetric_) sorter_.sort(state);
  }
  /// Where the last `sort` put a thread.
  Position moved(Position position) const {
    return is_symmetric_ ? sorter_.moved(position) : position;
  }
  /// Whether the thread's steps only mirror those of the one before it.
  bool mirrors_neighbour(const State& state, Position position) const {
    return is_symmetric_ && position > 0 && slots().thread_slots()[position] < state.size() &&
           sorter_.are_twins(state, position - 1, position);
  }

 private:
  Query query_;
  bool is_symmetric_;
  State initial_;
  StepCache cache_;
  ShapeGraph shapes_;
  Collector collector_;
  ThreadSorter sorter_;
};

/// Runs `search` on a new space, and once more without symmetry if that turns out not to hold.
template <class Search>
auto in_space(Model& model, const engine::Restriction& restriction, Search search) {
  try {
    Space space(model, restriction);
    return search(space);
  } catch (const SymmetryBroken&) {
    Space space(model, restriction);
    return search(space);
  }
}

/// What a search has come across, short of a violation.
struct Sightings {
  bool has_finished = false;
  const DeadEnd* cut = nullptr;

  void note(const Result& result) {
    if (result.kind == ResultKind::Cut && cut == nullptr) cut = result.dead_end;
  }
  /// The bound that has cut an execution off, if any.
  std::optional<engine::Bounded> bound() const {
    if (cut == nullptr) return std::nullopt;
    return engine::Bounded{cut->bound, cut->limit, *cut->place, std::nullopt, has_finished};
  }
  void merge(const Sightings& later) {
    has_finished = has_finished || later.has_finished;
    if (cut == nullptr) cut = later.cut;
  }
};

}  // namespace ainfc::explore
