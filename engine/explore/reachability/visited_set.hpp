#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/explore/base/big_array.hpp"
#include "engine/explore/reachability/packing.hpp"

namespace ainfc::explore {

using StateIndex = std::uint32_t;

/// An open-addressed table with a hash and a number for each of some states.
class alignas(64) Shard {
 public:
  struct Bucket {
    std::uint32_t hash;
    StateIndex index_plus_one;
  };

  Shard() { grow(0); }

  /// Must come before `more` buckets are filled.
  void grow(std::size_t more);
  /// What `grow` would allocate.
  std::size_t bytes_to_grow(std::size_t more) const;

  /// The bucket whose state passes the test, or the empty one where that state belongs.
  template <class IsSought>
  std::size_t find(std::uint32_t hash, IsSought is_sought) const {
    for (std::size_t at = hash >> shift_;; at = (at + 1) & (buckets_.size() - 1)) {
      const Bucket& bucket = buckets_[at];
      if (bucket.index_plus_one == 0) return at;
      if (bucket.hash == hash && is_sought(bucket.index_plus_one - 1)) return at;
    }
  }
  const Bucket& home(std::uint32_t hash) const { return buckets_[hash >> shift_]; }
  Bucket& operator[](std::size_t at) { return buckets_[at]; }
  const Bucket& operator[](std::size_t at) const { return buckets_[at]; }
  void fill(std::size_t at, std::uint32_t hash, StateIndex index) {
    buckets_[at] = {hash, index + 1};
    ++size_;
  }

 private:
  std::size_t buckets_for(std::size_t more) const;

  BigArray<Bucket> buckets_;
  std::size_t size_ = 0;
  std::uint32_t shift_ = 0;  ///< A hash's top bits pick its bucket, so growing reads no state.
};

/// An exact set of packed states, numbered in the order of their arrival. The states lie end to end
/// and so are the search's queue too. Their index is divided by hash into shards, which different
/// threads can fill at once: see ShardedInsertion.
class VisitedSet {
 public:
  static constexpr std::size_t kMostStates = 3'000'000'000;

  explicit VisitedSet(std::uint32_t words, std::uint32_t shard_count = 1)
      : words_(words), shard_count_(shard_count), shards_(shard_count) {}

  static std::uint32_t hash(const Word* state, std::uint32_t words) {
    Word mixed = 0;
    for (std::uint32_t at = 0; at < words; ++at) {
      mixed = (mixed ^ state[at]) * 0x9E3779B97F4A7C15ULL;
      mixed ^= mixed >> 29;
    }
    return static_cast<std::uint32_t>((mixed * 0xBF58476D1CE4E5B9ULL) >> 32);
  }

  std::uint32_t words() const { return words_; }
  StateIndex size() const { return size_; }
  const Word* state(StateIndex index) const { return states_.data() + std::size_t{index} * words_; }
  bool are_equal(const Word* one, const Word* other) const {
    Word difference = one[0] ^ other[0];
    for (std::uint32_t at = 1; at < words_; ++at) difference |= one[at] ^ other[at];
    return difference == 0;
  }

  /// Must come before `more` insertions.
  void grow(std::size_t more);
  /// About what `grow` would allocate.
  std::size_t bytes_to_grow(std::size_t more) const;

  /// The state's number, which is the former size if it is new.
  StateIndex insert(const Word* packed, std::uint32_t hash) {
    Shard& shard = shards_[shard_of(hash)];
    const std::size_t at = bucket_for(packed, hash);
    if (shard[at].index_plus_one == 0) {
      shard.fill(at, within_shard(hash), size_);
      copy_words(packed, words_, extend(1));
    }
    return shard[at].index_plus_one - 1;
  }
  std::optional<StateIndex> find(const Word* packed) const {
    const std::uint32_t whole = hash(packed, words_);
    const StateIndex found = shards_[shard_of(whole)][bucket_for(packed, whole)].index_plus_one;
    return found == 0 ? std::nullopt : std::optional(found - 1);
  }

  // An insertion waits for memory twice. These two, called well ahead in this order, hide both.
  void prefetch_bucket(std::uint32_t hash) const { __builtin_prefetch(&home(hash)); }
  void prefetch_state(std::uint32_t hash) const {
    const Shard::Bucket& bucket = home(hash);
    const bool is_match = bucket.hash == within_shard(hash) && bucket.index_plus_one <= size_;
    __builtin_prefetch(state(is_match ? bucket.index_plus_one - 1 : 0));
  }

  // For those who fill the shards themselves.
  std::uint32_t shard_count() const { return shard_count_; }
  std::uint32_t shard_of(std::uint32_t hash) const {
    return std::uint64_t{hash} * shard_count_ >> 32;
  }
  std::uint32_t within_shard(std::uint32_t hash) const { return hash * shard_count_; }
  Shard& shard(std::uint32_t number) { return shards_[number]; }
  /// Room for so many more states.
  Word* extend(StateIndex count) {
    size_ += count;
    return states_.extend(std::size_t{count} * words_);
  }

 private:
  const Shard::Bucket& home(std::uint32_t hash) const {
    return shards_[shard_of(hash)].home(within_shard(hash));
  }
  std::size_t bucket_for(const Word* packed, std::uint32_t hash) const {
    return shards_[shard_of(hash)].find(
        within_shard(hash), [&](StateIndex index) { return are_equal(state(index), packed); });
  }

  std::uint32_t words_;
  std::uint32_t shard_count_;
  StateIndex size_ = 0;
  BigArray<Word> states_;
  std::vector<Shard> shards_;
};

}  // namespace ainfc::explore
