#pragma once

#include <vector>

#include "engine/explore/state/environment.hpp"
#include "engine/explore/state/step.hpp"

namespace ainfc::explore {

/// For each shape of thread state: all that such a thread, or one that it starts, has been seen to
/// touch from there on.
class FutureFootprints {
 public:
  explicit FutureFootprints(std::vector<Footprint> by_shape) : by_shape_(std::move(by_shape)) {}

  /// A shape that has appeared since may touch anything.
  Footprint of(std::uint32_t shape) const {
    return shape < by_shape_.size() ? by_shape_[shape] : Footprint{UINT64_MAX, UINT64_MAX};
  }
  /// Whether `later` has found something for this shape that these leave out.
  bool is_outgrown(std::uint32_t shape, const FutureFootprints& later) const {
    return (of(shape) | later.of(shape)) != of(shape);
  }

 private:
  std::vector<Footprint> by_shape_;
};

/// What the threads' own steps allow to go on for ever, whatever the other threads do.
struct Repetitions {
  bool any = false;  ///< If not, every execution ends.
  /// By LoopId: whether a thread may go round it for ever. A loop that counts its rounds cannot.
  std::vector<bool> of_loop;
};

/// The steps that have been computed, as a graph over the shapes of thread states.
class ShapeGraph {
 public:
  explicit ShapeGraph(const Slots& slots) : slots_(slots) {}

  void add_step(ContentId thread, const Step& step);
  FutureFootprints futures() const;
  Repetitions repetitions(Environment& env) const;

 private:
  struct Edge {
    std::uint32_t to;
    std::uint32_t from;
    ContentId thread;          ///< One that has the shape `from`.
    std::uint32_t loops_kept;  ///< 0 for an edge to a new thread.
  };

  std::vector<Edge> edges_by_target() const;

  const Slots& slots_;
  BigArray<Footprint> own_footprints_;
  BigArray<Edge> edges_;
};

}  // namespace ainfc::explore
