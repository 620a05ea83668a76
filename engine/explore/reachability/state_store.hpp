#pragma once

#include <optional>
#include <span>

#include "engine/budget.hpp"
#include "engine/explore/reachability/sharded_insertion.hpp"
#include "engine/explore/reachability/successor_graph.hpp"

namespace ainfc::explore {

/// The states that a reachability search has come to, packed, each with the state that it was first
/// reached from and with one of its successors.
class StateStore {
 public:
  StateStore(const Slots& slots, engine::Budget& budget, const State& initial,
             std::uint32_t shard_count);

  const Packing& packing() const { return packing_; }
  const VisitedSet& visited() const { return visited_; }
  SuccessorGraph& graph() { return graph_; }
  const SuccessorGraph& graph() const { return graph_; }

  StateIndex size() const { return visited_.size(); }
  State state(StateIndex index) const;
  StateIndex parent(StateIndex index) const { return parents_[index]; }
  std::optional<StateIndex> find(const State& sorted) const;

  /// New states are numbered in the order of the batches, with or without workers.
  void insert(std::span<const SuccessorBatch> batches, Workers* workers = nullptr);
  /// Makes room for the contents that have been interned. Earlier batches are then worthless.
  void repack_if_needed();

 private:
  void insert(const SuccessorBatch& batch);

  const Slots& slots_;
  engine::Budget& budget_;
  Packing packing_;
  std::uint32_t slack_ = 0;
  StateIndex size_at_repack_ = 0;
  VisitedSet visited_;
  BigArray<StateIndex> parents_;
  SuccessorGraph graph_;
  ShardedInsertion sharded_{visited_, parents_, graph_};
};

}  // namespace ainfc::explore
