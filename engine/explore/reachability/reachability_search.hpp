#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "engine/explore/reachability/expander.hpp"
#include "engine/explore/reachability/successor_graph.hpp"
#include "engine/explore/reachability/workers.hpp"
#include "engine/explore/space/cursor.hpp"

namespace ainfc::explore {

/// The search that covers the whole space: breadth first, over packed states, in rounds.
///
/// In a round one thread inserts the successors of the last batch while the others expand the next
/// batch, and then joins them. Whatever would change the environment waits until the round is over.
/// The order of all insertions is thus the same for any number of threads, and nothing needs a
/// lock.
class ReachabilitySearch {
 public:
  enum class Status : std::uint8_t { Paused, Violating, Complete };

  /// With futures, it applies partial-order reduction.
  ReachabilitySearch(Space& space, std::optional<FutureFootprints> futures);

  /// Pauses once it has expanded so many states in all.
  Status run(std::uint64_t until, StateIndex smallest_parallel_batch);

  /// Takes in what has been learnt since. True if some states now need more of their threads run.
  bool update_futures();

  StateIndex size() const { return visited_.size(); }
  StateIndex expanded() const { return expanded_; }
  StateIndex queued() const { return visited_.size() - expanded_; }
  const Coverage& coverage() const { return coverage_; }

  /// Null unless it applies partial-order reduction.
  const FutureFootprints* futures() const { return futures_ ? &*futures_ : nullptr; }

  State state(StateIndex index) const;
  /// Some of the states that have not been expanded yet.
  std::vector<State> sample_queue() const;
  std::optional<StateIndex> find(const State& sorted) const;
  Route route_to(StateIndex index) const;
  /// After Status::Violating.
  Route route_to_violation() const;
  /// After Status::Complete.
  Sinks sinks() const { return graph_.sinks(0, nullptr); }

 private:
  void run_round(StateIndex smallest_parallel_batch);
  void expand_while_inserting(StateIndex first, StateIndex count, bool is_shared_out);
  void expand_missed();
  void learn(StateIndex index, bool is_renaming_needed);
  bool meet_cycle_proviso();
  void expand_alone(std::vector<StateIndex> states, bool runs_all);
  void take_notes(const SuccessorBatch& batch);
  std::size_t waiting_count() const;
  void insert_waiting();
  void insert(const SuccessorBatch& batch);
  void repack_if_needed();

  Space& space_;
  std::optional<FutureFootprints> futures_;
  Packing packing_;
  std::uint32_t slack_ = 0;
  StateIndex size_at_repack_ = 0;

  VisitedSet visited_;
  BigArray<StateIndex> parents_;
  SuccessorGraph graph_;
  std::vector<bool> is_reduced_;
  StateIndex expanded_ = 0;
  StateIndex first_unsettled_ = 0;

  std::deque<Expander> expanders_;
  std::vector<SuccessorBatch> fresh_;    ///< Being filled; the last is for states that were missed.
  std::vector<SuccessorBatch> waiting_;  ///< Filled in the last round, and not yet inserted.
  std::optional<Workers> workers_;

  Coverage coverage_;
  std::optional<StateIndex> violating_;
};

}  // namespace ainfc::explore
