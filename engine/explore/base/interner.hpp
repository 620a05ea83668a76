#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "engine/explore/base/big_array.hpp"

namespace ainfc::explore {

/// Numbers distinct sequences 0, 1, 2, ... in the order in which they are first seen.
template <class T>
class Interner {
  static_assert(std::has_unique_object_representations_v<T>);

 public:
  struct Entry {
    std::uint32_t id = 0;
    bool is_new = false;
  };

  Interner() { starts_.push_back(0); }

  /// `sequence` must not point into this table.
  Entry intern(std::span<const T> sequence) {
    if (2 * (std::size_t{size()} + 1) > buckets_.size()) grow();
    const std::uint32_t hash = hash_of(sequence);
    Bucket& bucket = buckets_[bucket_for(sequence, hash)];
    if (bucket.id_plus_one != 0) return {bucket.id_plus_one - 1, false};
    std::ranges::copy(sequence, elements_.extend(sequence.size()));
    starts_.push_back(elements_.size());
    bucket = {hash, size()};
    return {size() - 1, true};
  }

  std::optional<std::uint32_t> find(std::span<const T> sequence) const {
    if (size() == 0) return std::nullopt;
    const Bucket& bucket = buckets_[bucket_for(sequence, hash_of(sequence))];
    return bucket.id_plus_one == 0 ? std::nullopt : std::optional(bucket.id_plus_one - 1);
  }

  /// Valid until the next call of `intern`.
  std::span<const T> operator[](std::uint32_t id) const {
    return {elements_.data() + starts_[id], elements_.data() + starts_[id + 1]};
  }
  std::uint32_t size() const { return static_cast<std::uint32_t>(starts_.size() - 1); }

 private:
  struct Bucket {
    std::uint32_t hash;
    std::uint32_t id_plus_one;
  };

  static std::string_view bytes_of(std::span<const T> sequence) {
    return {reinterpret_cast<const char*>(sequence.data()), sequence.size_bytes()};
  }
  static std::uint32_t hash_of(std::span<const T> sequence) {
    return static_cast<std::uint32_t>(std::hash<std::string_view>{}(bytes_of(sequence)));
  }

  std::size_t bucket_for(std::span<const T> sequence, std::uint32_t hash) const {
    const std::size_t mask = buckets_.size() - 1;
    for (std::size_t at = hash & mask;; at = (at + 1) & mask) {
      const Bucket& bucket = buckets_[at];
      if (bucket.id_plus_one == 0) return at;
      if (bucket.hash == hash && bytes_of((*this)[bucket.id_plus_one - 1]) == bytes_of(sequence)) {
        return at;
      }
    }
  }

  void grow() {
    auto larger = BigArray<Bucket>::zeros(std::max<std::size_t>(8, 2 * buckets_.size()));
    const std::size_t mask = larger.size() - 1;
    for (const Bucket& bucket : buckets_.all()) {
      if (bucket.id_plus_one == 0) continue;
      std::size_t at = bucket.hash & mask;
      while (larger[at].id_plus_one != 0) at = (at + 1) & mask;
      larger[at] = bucket;
    }
    buckets_ = std::move(larger);
  }

  BigArray<T> elements_;
  BigArray<std::size_t> starts_;
  BigArray<Bucket> buckets_;
};

}  // namespace ainfc::explore
