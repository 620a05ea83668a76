#pragma once

#include <optional>
#include <vector>

#include "engine/explore/space/space.hpp"
#include "engine/explore/sweep/persistent_set.hpp"
#include "engine/explore/sweep/visited_set.hpp"

namespace ainfc::explore {

/// What came of expanding a run of states.
struct alignas(64) Harvest {
  /// For each successor: a word with its hash and its parent, then the packed state.
  BigArray<Word> successors;
  std::vector<StateIndex> missed;   ///< Not expanded, since that would change the model.
  std::vector<StateIndex> reduced;  ///< Expanded for only some of their threads.
  std::optional<StateIndex> violating;
  Sightings sightings;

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
    const Futures* futures = nullptr;  ///< Set for partial-order reduction.
    bool is_alone = false;             ///< No other expander runs, so this one may intern facts.
  };

  Expander(Space& space, const Packing& packing);

  /// Must be called again whenever the packing or the slots have changed.
  void prepare(Mode mode);
  void expand(StateIndex index, const Word* packed, Harvest& harvest);

 private:
  bool find_runners();
  bool must_intern() const;
  void inspect(Harvest& harvest) const;
  bool mirrors_previous(std::size_t runner, RunnerSet chosen) const;
  void patch_plain(Position position, const Result& result, Word* next) const;
  void patch_general(Position position, const Result& result, Word* next);

  const Space& space_;
  const Slots& slots_;
  const Packing& packing_;
  Collector collector_;
  ThreadSorter sorter_;
  Mode mode_;

  StateIndex index_ = 0;
  State state_;
  State next_;
  std::vector<Runner> runners_;
};

}  // namespace ainfc::explore
