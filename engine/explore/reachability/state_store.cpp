#include "engine/explore/reachability/state_store.hpp"

#include "engine/explore/base/heuristics.hpp"

namespace ainfc::explore {

StateStore::StateStore(const Slots& slots, engine::Budget& budget, const State& initial,
                       std::uint32_t shard_count)
    : slots_(slots), budget_(budget), packing_(slots, 0), visited_(packing_.words(), shard_count) {
  std::vector<Word> packed(packing_.words());
  packing_.pack(initial, packed.data());
  visited_.insert(packed.data(), VisitedSet::hash(packed.data(), packing_.words()));
  parents_.push_back(0);
  graph_.add_states(1);
}

State StateStore::state(StateIndex index) const {
  State state(packing_.slot_count());
  packing_.unpack(visited_.state(index), state);
  return state;
}

std::optional<StateIndex> StateStore::find(const State& sorted) const {
  std::vector<Word> packed(packing_.words());
  return packing_.pack(sorted, packed.data()) ? visited_.find(packed.data()) : std::nullopt;
}

void StateStore::insert(std::span<const SuccessorBatch> batches, Workers* workers) {
  std::size_t count = 0;
  for (const SuccessorBatch& batch : batches) count += batch.successors.size();
  count /= packing_.words() + 1;
  budget_.check(visited_.bytes_to_grow(count));
  if (workers != nullptr) return sharded_.run(batches, *workers);
  visited_.grow(count);
  for (const SuccessorBatch& batch : batches) insert(batch);
}

[[gnu::flatten]] void StateStore::insert(const SuccessorBatch& batch) {
  const std::size_t stride = packing_.words() + 1;
  const auto record = [&](std::size_t at) { return &batch.successors[at * stride]; };
  visit_prefetched(visited_, batch.successors.size() / stride, record, [&](const Word* found) {
    const StateIndex parent = SuccessorBatch::parent_in(*found);
    const StateIndex index = visited_.insert(found + 1, SuccessorBatch::hash_in(*found));
    if (index == parents_.size()) {
      parents_.push_back(parent);
      graph_.add_states(1);
    }
    graph_.add_edge(parent, index);
  });
}

void StateStore::repack_if_needed() {
  if (packing_.fits(slots_)) return;
  const bool is_too_soon = size() < size_at_repack_ + size_at_repack_ / 2;
  if (is_too_soon && std::size_t{size()} * packing_.words() > kCheapRepackWords) ++slack_;
  size_at_repack_ = size();

  const Packing wider(slots_, slack_);
  VisitedSet repacked(wider.words(), visited_.shard_count());
  const std::size_t share = size() / visited_.shard_count();
  budget_.check(repacked.bytes_to_grow(share) + sizeof(Word) * wider.words() * size());
  repacked.grow(share);
  const Packing::Conversion convert(packing_, wider);
  BigArray<Word> block;
  constexpr StateIndex kBlockSize = 64;
  for (StateIndex index = 0; index < size();) {
    budget_.check();
    block.truncate(0);
    repacked.grow(kBlockSize);
    // In blocks, so that the buckets have arrived by the time that they are filled.
    for (const StateIndex end = std::min(size(), index + kBlockSize); index < end; ++index) {
      Word* record = block.extend(wider.words() + 1);
      convert(visited_.state(index), record + 1);
      record[0] = VisitedSet::hash(record + 1, wider.words());
      repacked.prefetch_bucket(static_cast<std::uint32_t>(record[0]));
    }
    for (std::size_t at = 0; at < block.size(); at += wider.words() + 1) {
      repacked.insert(&block[at + 1], static_cast<std::uint32_t>(block[at]));
    }
  }
  packing_ = wider;
  visited_ = std::move(repacked);
}

}  // namespace ainfc::explore
