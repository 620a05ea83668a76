#include "engine/explore/reachability/visited_set.hpp"

#include <bit>

namespace ainfc::explore {

std::size_t Shard::buckets_for(std::size_t more) const {
  constexpr std::size_t kFewestBuckets = 256;
  return std::bit_ceil(std::max(kFewestBuckets, (size_ + more) * 10 / 7));
}

std::size_t Shard::bytes_to_grow(std::size_t more) const {
  return buckets_for(more) > buckets_.size() ? buckets_for(more) * sizeof(Bucket) : 0;
}

void Shard::grow(std::size_t more) {
  if (bytes_to_grow(more) == 0) return;
  auto larger = BigArray<Bucket>::zeros(buckets_for(more));
  shift_ = 32 - std::countr_zero(larger.size());
  for (const Bucket& bucket : buckets_.all()) {
    if (bucket.index_plus_one == 0) continue;
    std::size_t at = bucket.hash >> shift_;
    while (larger[at].index_plus_one != 0) at = (at + 1) & (larger.size() - 1);
    larger[at] = bucket;
  }
  buckets_ = std::move(larger);
}

std::size_t VisitedSet::bytes_to_grow(std::size_t more) const {
  if (size_ + more > kMostStates) throw std::bad_alloc();
  std::size_t bytes = 0;
  for (const Shard& shard : shards_) bytes += shard.bytes_to_grow(more);
  return bytes;
}

void VisitedSet::grow(std::size_t more) {
  for (Shard& shard : shards_) shard.grow(more);
}

}  // namespace ainfc::explore
