#pragma once

#include <span>
#include <vector>

#include "engine/explore/reachability/successor_batch.hpp"
#include "engine/explore/reachability/successor_graph.hpp"
#include "engine/explore/reachability/workers.hpp"

namespace ainfc::explore {

/// Inserts batches of successors with many threads, and numbers them as one thread would.
///
/// Each shard has one owner at a time, who goes through its successors in order and claims a bucket
/// for each new one. The claims are then counted, which tells each batch where its numbers begin.
/// No two threads write to one place within a phase, so nothing needs a lock.
class ShardedInsertion {
 public:
  ShardedInsertion(VisitedSet& visited, BigArray<StateIndex>& parents, SuccessorGraph& graph)
      : visited_(visited), parents_(parents), graph_(graph), claims_(visited.shard_count()) {}

  void run(std::span<const SuccessorBatch> batches, Workers& workers);

 private:
  /// The successors of one batch that belong to one shard.
  struct alignas(64) Share {
    /// Copies, so that the batch itself can stay in the cache of the core that refills it.
    BigArray<Word> records;
    /// For each record: a state's number, or `first_new_` plus that of a claim of the shard.
    BigArray<StateIndex> found;
    StateIndex first_claim = 0;
    StateIndex claim_count = 0;
  };
  struct Claim {
    const Word* record;
    std::size_t bucket;
  };
  struct alignas(64) Claims {
    BigArray<Claim> made;
    BigArray<StateIndex> numbers;
  };

  std::span<Share> shares_of(std::size_t batch) {
    return std::span(shares_).subspan(batch * claims_.size(), claims_.size());
  }
  void divide(std::size_t batch);
  template <class Visit>
  void for_each_found(std::size_t batch, Visit visit);
  void claim(std::uint32_t shard);
  void number(std::size_t batch, StateIndex first, Word* new_states);
  void settle(std::uint32_t shard);
  void add_edges(std::size_t batch);

  VisitedSet& visited_;
  BigArray<StateIndex>& parents_;
  SuccessorGraph& graph_;
  std::span<const SuccessorBatch> batches_;
  StateIndex first_new_ = 0;
  std::vector<Share> shares_;
  std::vector<Claims> claims_;  ///< By shard.
};

}  // namespace ainfc::explore
