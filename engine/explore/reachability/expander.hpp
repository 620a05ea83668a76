#pragma once

#include <optional>
#include <vector>

#include "engine/explore/reachability/visited_set.hpp"
#include "engine/explore/reduction/persistent_set.hpp"
#include "engine/explore/space/coverage.hpp"
#include "engine/explore/space/space.hpp"

namespace ainfc::explore {

/// What came of expanding a run of states.
struct alignas(64) SuccessorBatch {
  /// For each successor: a word with its hash and its parent, then the packed state.
  BigArray<Word> successors;
  std::vector<StateIndex> missed;   ///< Not expanded, since that would change the environment.
  std::vector<StateIndex> reduced;  ///< Expanded for only some of their threads.
  std::optional<StateIndex> violating;
  Coverage coverage;

  static Word header(std::uint32_t hash, StateIndex parent) { return Word{hash} << 32 | parent; }
  static std::uint32_t hash_in(Word header) { return static_cast<std::uint32_t>(header >> 32); }
  static StateIndex parent_in(Word header) { return static_cast<StateIndex>(header); }

  void clear();
};

/// Turns packed states into their packed successors, from cached steps alone. Several can run at
/// once. This is the search's inner loop.
class alignas(64) Expander {
 public:
  struct Mode {
    const FutureFootprints* futures = nullptr;  ///< Set for partial-order reduction.
    bool is_alone = false;  ///< No other expander runs, so this one may intern path conditions.
    bool runs_all = false;  ///< Leaves out no thread that can get somewhere.
  };

  Expander(Space& space, const Packing& packing);

  /// Must be called again whenever the packing or the slots have changed.
  void prepare(Mode mode);
  void expand(StateIndex index, const Word* packed, SuccessorBatch& batch);

  // About the state that was expanded last.
  /// The threads that could have moved, but were not run.
  std::vector<LiveThread> left_out() const;
  /// Whether a thread of another state may be this one, if it has not moved in between.
  bool may_be_same(const LiveThread& one, const LiveThread& other) const;

 private:
  bool find_runners();
  bool must_intern() const;
  void inspect(SuccessorBatch& batch);
  bool has_wait_cycle();
  bool is_past_finishing() const;
  bool choose_runners();
  bool is_chosen(std::size_t runner) const {
    return starter_ ? runner == *starter_ : (chosen_ >> runner % 64 & 1) != 0;
  }
  bool mirrors_previous(std::size_t runner) const;
  /// These three fail if they need a content that has not been interned.
  bool add_successors(std::size_t runner, const Word* packed, SuccessorBatch& batch);
  bool patch(std::size_t runner, const Result& result, Word* next);
  bool patch_in_full(Position position, const Result& result, Word* next);
  bool keeps_order(std::size_t runner, ContentId thread) const;
  bool has_equal_threads() const;
  Slot make_way(Position position, ContentId thread, Word* next) const;

  const Space& space_;
  const Slots& slots_;
  const Packing& packing_;
  Collector collector_;
  Symmetry symmetry_;
  Goal goal_;
  bool reduces_;
  bool reports_wait_cycles_;
  Mode mode_;
  bool avoids_interning_ = false;
  bool renames_ = false;

  StateIndex index_ = 0;
  State state_;
  State next_;
  std::vector<LiveThread> runner_room_;
  std::span<const LiveThread> runners_;
  std::vector<const Step*> step_at_;
  std::uint16_t traits_ = 0;  ///< Those that any runner's step has.
  ThreadSet chosen_ = kAllThreads;
  std::optional<std::size_t> starter_;  ///< The only one that is run, if set.
};

}  // namespace ainfc::explore
