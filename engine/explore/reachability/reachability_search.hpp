#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "engine/explore/reachability/expander.hpp"
#include "engine/explore/reachability/state_store.hpp"
#include "engine/explore/space/cursor.hpp"

namespace ainfc::explore {

/// The search that covers the whole space: breadth first, over packed states, in rounds.
///
/// In a round all threads expand a batch of states, and then insert their successors. Whatever
/// would change the environment waits until that is over. So the states and their numbers are the
/// same for any number of threads.
class ReachabilitySearch {
 public:
  enum class Status : std::uint8_t { Paused, Violating, Complete };

  /// With futures, it applies partial-order reduction.
  ReachabilitySearch(Space& space, std::optional<FutureFootprints> futures);

  /// Pauses once it has expanded so many states in all.
  Status run(std::uint64_t until, StateIndex smallest_parallel_batch);

  /// Takes in what has been learnt since. True if some states now need more of their threads run.
  bool update_futures();

  StateIndex size() const { return store_.size(); }
  StateIndex expanded() const { return expanded_; }
  StateIndex queued() const { return size() - expanded_; }
  const Coverage& coverage() const { return coverage_; }

  /// Null unless it applies partial-order reduction.
  const FutureFootprints* futures() const { return futures_ ? &*futures_ : nullptr; }

  State state(StateIndex index) const { return store_.state(index); }
  /// Some of the states that have not been expanded yet.
  std::vector<State> sample_queue() const;
  std::optional<StateIndex> find(const State& sorted) const { return store_.find(sorted); }
  Route route_to(StateIndex index) const;
  /// After Status::Violating.
  Route route_to_violation() const;
  /// After Status::Complete.
  Sinks sinks() const { return store_.graph().sinks(0, nullptr); }

 private:
  void run_round(std::uint64_t until, StateIndex smallest_parallel_batch);
  void expand(std::span<const StateIndex> states, bool runs_all);
  void expand_missed(std::vector<StateIndex> states, bool runs_all);
  void take_in(std::span<SuccessorBatch> batches, Workers* workers,
               std::vector<StateIndex>& missed);
  bool meet_cycle_proviso();

  Space& space_;
  std::optional<FutureFootprints> futures_;
  StateStore store_;
  std::vector<bool> is_reduced_;
  StateIndex expanded_ = 0;
  StateIndex first_unsettled_ = 0;

  std::deque<Expander> expanders_;
  std::vector<SuccessorBatch> batches_;
  std::optional<Workers> workers_;

  Coverage coverage_;
  std::optional<StateIndex> violating_;
};

}  // namespace ainfc::explore
