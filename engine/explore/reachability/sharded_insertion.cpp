#include "engine/explore/reachability/sharded_insertion.hpp"

namespace ainfc::explore {

void ShardedInsertion::run(std::span<const SuccessorBatch> batches, Workers& workers) {
  batches_ = batches;
  first_new_ = visited_.size();
  shares_.resize(std::max(shares_.size(), batches.size() * claims_.size()));
  workers.for_each(batches.size(), [&](std::size_t batch, std::size_t) { divide(batch); });
  workers.for_each(claims_.size(), [&](std::size_t shard, std::size_t) { claim(shard); });

  std::vector<StateIndex> first_numbers{first_new_};
  for (std::size_t batch = 0; batch < batches.size(); ++batch) {
    first_numbers.push_back(first_numbers.back());
    for (const Share& share : shares_of(batch)) first_numbers.back() += share.claim_count;
  }
  const StateIndex count = first_numbers.back() - first_new_;
  Word* const new_states = visited_.extend(count);
  parents_.extend(count);
  graph_.add_states(count);
  workers.for_each(batches.size(), [&](std::size_t batch, std::size_t) {
    number(batch, first_numbers[batch], new_states);
  });
  workers.for_each(claims_.size(), [&](std::size_t shard, std::size_t) { settle(shard); });
  workers.for_each(batches.size(), [&](std::size_t batch, std::size_t) { add_edges(batch); });
}

void ShardedInsertion::divide(std::size_t batch) {
  const std::span<Share> shares = shares_of(batch);
  for (Share& share : shares) share.records.truncate(0);
  const std::uint32_t stride = visited_.words() + 1;
  const std::span<const Word> words = batches_[batch].successors.all();
  for (std::size_t at = 0; at < words.size(); at += stride) {
    Share& share = shares[visited_.shard_of(SuccessorBatch::hash_in(words[at]))];
    copy_words(&words[at], stride, share.records.extend(stride));
  }
}

[[gnu::flatten]] void ShardedInsertion::claim(std::uint32_t shard) {
  Shard& table = visited_.shard(shard);
  BigArray<Claim>& made = claims_[shard].made;
  made.truncate(0);
  const std::uint32_t stride = visited_.words() + 1;
  std::size_t most = 0;
  for (std::size_t batch = 0; batch < batches_.size(); ++batch)
    most += shares_of(batch)[shard].records.size();
  table.grow(most / stride);
  for (std::size_t batch = 0; batch < batches_.size(); ++batch) {
    Share& share = shares_of(batch)[shard];
    share.first_claim = static_cast<StateIndex>(made.size());
    share.found.truncate(0);
    StateIndex* found = share.found.extend(share.records.size() / stride);
    const auto record_at = [&](std::size_t at) { return &share.records[at * stride]; };
    visit_prefetched(visited_, share.found.size(), record_at, [&](const Word* record) {
      const std::uint32_t hash = visited_.within_shard(SuccessorBatch::hash_in(*record));
      const std::size_t at = table.find(hash, [&](StateIndex index) {
        return visited_.are_equal(record + 1, index < first_new_
                                                  ? visited_.state(index)
                                                  : made[index - first_new_].record + 1);
      });
      if (table[at].index_plus_one == 0) {
        table.fill(at, hash, static_cast<StateIndex>(first_new_ + made.size()));
        made.push_back({record, at});
      }
      *found++ = table[at].index_plus_one - 1;
    });
    share.claim_count = static_cast<StateIndex>(made.size()) - share.first_claim;
  }
  claims_[shard].numbers.truncate(0);
  claims_[shard].numbers.extend(made.size());
}

/// Calls `visit(record, shard, found)` for the batch's successors in their order.
template <class Visit>
void ShardedInsertion::for_each_found(std::size_t batch, Visit visit) {
  std::vector<const StateIndex*> next;
  for (const Share& share : shares_of(batch)) next.push_back(share.found.data());
  const std::span<const Word> words = batches_[batch].successors.all();
  const std::uint32_t stride = visited_.words() + 1;
  for (std::size_t at = 0; at < words.size(); at += stride) {
    const std::uint32_t shard = visited_.shard_of(SuccessorBatch::hash_in(words[at]));
    visit(&words[at], shard, *next[shard]++);
  }
}

void ShardedInsertion::number(std::size_t batch, StateIndex first, Word* new_states) {
  const std::uint32_t words = visited_.words();
  std::vector<StateIndex> next_claim;
  for (const Share& share : shares_of(batch)) next_claim.push_back(share.first_claim);
  for_each_found(batch, [&](const Word* record, std::uint32_t shard, StateIndex found) {
    if (found != first_new_ + next_claim[shard]) return;
    copy_words(record + 1, words, new_states + std::size_t{first - first_new_} * words);
    parents_[first] = SuccessorBatch::parent_in(*record);
    claims_[shard].numbers[next_claim[shard]++] = first++;
  });
}

void ShardedInsertion::settle(std::uint32_t shard) {
  Shard& table = visited_.shard(shard);
  const Claims& claims = claims_[shard];
  for (std::size_t at = 0; at < claims.made.size(); ++at) {
    table[claims.made[at].bucket].index_plus_one = claims.numbers[at] + 1;
  }
}

void ShardedInsertion::add_edges(std::size_t batch) {
  for_each_found(batch, [&](const Word* record, std::uint32_t shard, StateIndex found) {
    graph_.add_edge(SuccessorBatch::parent_in(*record),
                    found < first_new_ ? found : claims_[shard].numbers[found - first_new_]);
  });
}

}  // namespace ainfc::explore
