#pragma once

#include <array>
#include <bit>
#include <vector>

#include "engine/explore/state/environment.hpp"
#include "engine/explore/state/step.hpp"

namespace ainfc::explore {

/// For each shape of thread state: all that such a thread, or one that it starts, has been seen to
/// touch from there on; and for each gate, the part of that which it can touch before that gate.
class FutureFootprints {
 public:
  /// Whether such a thread could do something that conflicts with a step, while the `shut` gates
  /// stay shut. A shape that has appeared since may do anything.
  bool may_conflict(Footprint step, std::uint32_t shape, Gates shut) const {
    if (shape >= whole_.size()) return true;
    if (!conflict(step, whole_[shape])) return false;
    for (shut &= gates_; shut != 0; shut &= shut - 1) {
      if (!conflict(step, before_gate_[std::countr_zero(shut)][shape])) return false;
    }
    return true;
  }
  /// Whether `later` has found something for this shape that these leave out, and that any step
  /// conflicts with.
  bool is_outgrown(std::uint32_t shape, const FutureFootprints& later) const;

 private:
  friend class ShapeGraph;
  using SetId = std::uint32_t;

  bool conflict(Footprint step, SetId id) const {
    const std::span<const Uses> set = sets_[id];
    for (const auto& [index, uses] : step) {
      if (index < set.size() && uses.conflict_with(set[index])) return true;
    }
    return false;
  }

  Interner<Uses> sets_;
  SetId of_all_steps_ = 0;
  std::vector<SetId> whole_;
  Gates gates_ = 0;  ///< Those that have a table.
  std::array<std::vector<SetId>, 64> before_gate_;
};

/// What the threads' own steps allow to go on for ever, whatever the other threads do.
struct Repetitions {
  bool any = false;             ///< If not, every execution ends.
  bool before_threads = false;  ///< `main` may, before it has started a thread.
  /// By LoopId: whether a thread may go round it for ever. A loop that counts its rounds cannot.
  std::vector<bool> of_loop;
};

/// The steps that have been computed, as a graph over the shapes of thread states.
class ShapeGraph {
 public:
  explicit ShapeGraph(const Slots& slots) : slots_(slots) {}

  void add_step(ContentId thread, const Step& step, Footprint footprint);
  FutureFootprints futures() const;
  /// Gives each shape that has appeared since the future of the one that led to it. That is a
  /// guess, like all futures until the search ends. But to assume the worst instead would add
  /// states in the middle of transactions, and each of those breeds more.
  void guess_new_futures(FutureFootprints& futures) const;
  Repetitions repetitions(Environment& env) const;

 private:
  struct Edge {
    Gates needs;
    std::uint32_t to;
    std::uint32_t from;
    std::uint32_t loops_kept;  ///< 0 for an edge to a new thread.
    /// No step, but the way back from where an idle step leads. A search that leaves idle threads
    /// where they stand learns the future of that shape only so.
    std::uint32_t is_backwards = 0;
  };
  struct Use {
    Gates needs;
    std::uint32_t shape;
    std::uint32_t footprint;
  };
  class Propagation;

  /// The edges, and for each shape where those that lead to it begin.
  std::pair<std::vector<Edge>, std::vector<std::uint32_t>> edges_by_target(bool only_steps) const;

  const Slots& slots_;
  Interner<FootprintWord> footprints_;
  std::vector<Uses> of_all_steps_;
  Interner<Use> uses_;
  Interner<Edge> edges_;
  std::vector<ContentId> examples_;  ///< By shape.
  /// By shape: the thread state that first led to it, and the gates that it opened on the way.
  std::vector<std::pair<ContentId, Gates>> origins_;
  Gates gates_ = 0;
};

}  // namespace ainfc::explore
