#pragma once

#include <cstdint>
#include <optional>

#include "engine/explore/base/big_array.hpp"
#include "engine/explore/reachability/packing.hpp"

namespace ainfc::explore {

using StateIndex = std::uint32_t;

/// An exact set of packed states, numbered in the order of their arrival. The states lie end to end
/// and so are the search's queue too; an open-addressed table holds a hash and a number for each.
class VisitedSet {
 public:
  static constexpr std::size_t kMostStates = 3'000'000'000;

  explicit VisitedSet(std::uint32_t words) : words_(words) { grow_table(0); }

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

  /// Afterwards `more` insertions move no state, so other threads may read the earlier ones.
  void reserve_states(std::size_t more) { states_.reserve((size_ + more) * words_); }
  /// Must come before `more` insertions.
  void grow_table(std::size_t more);
  /// What `grow_table` would allocate.
  std::size_t bytes_to_grow(std::size_t more) const;

  /// The state's number, which is the former size if it is new.
  StateIndex insert(const Word* packed, std::uint32_t hash) {
    Bucket& bucket = buckets_[bucket_for(packed, hash)];
    if (bucket.index_plus_one == 0) {
      copy_words(packed, words_, states_.extend(words_));
      bucket = {hash, ++size_};
    }
    return bucket.index_plus_one - 1;
  }
  std::optional<StateIndex> find(const Word* packed) const {
    const Bucket& bucket = buckets_[bucket_for(packed, hash(packed, words_))];
    return bucket.index_plus_one == 0 ? std::nullopt : std::optional(bucket.index_plus_one - 1);
  }

  // An insertion waits for memory twice. These two, called well ahead in this order, hide both.
  void prefetch_bucket(std::uint32_t hash) const { __builtin_prefetch(&buckets_[hash >> shift_]); }
  void prefetch_state(std::uint32_t hash) const {
    const Bucket& bucket = buckets_[hash >> shift_];
    __builtin_prefetch(state(bucket.hash == hash ? bucket.index_plus_one - 1 : 0));
  }

 private:
  struct Bucket {
    std::uint32_t hash;
    StateIndex index_plus_one;
  };

  std::size_t buckets_for(std::size_t more) const;

  bool holds(StateIndex index, const Word* packed) const {
    Word difference = 0;
    for (std::uint32_t at = 0; at < words_; ++at) difference |= state(index)[at] ^ packed[at];
    return difference == 0;
  }

  std::size_t bucket_for(const Word* packed, std::uint32_t hash) const {
    for (std::size_t at = hash >> shift_;; at = (at + 1) & (buckets_.size() - 1)) {
      const Bucket& bucket = buckets_[at];
      if (bucket.index_plus_one == 0) return at;
      if (bucket.hash == hash && holds(bucket.index_plus_one - 1, packed)) return at;
    }
  }

  std::uint32_t words_;
  StateIndex size_ = 0;
  BigArray<Word> states_;
  BigArray<Bucket> buckets_;
  std::uint32_t shift_ = 0;  ///< A hash's top bits pick its bucket, so growing reads no state.
};

}  // namespace ainfc::explore
