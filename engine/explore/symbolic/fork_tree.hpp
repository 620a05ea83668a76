#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "engine/explore/base/interner.hpp"
#include "engine/explore/base/value.hpp"

namespace ainfc::explore {

/// The places at which the paths of one step have split, on an unknown value or at a choice. A path
/// that comes to one of them in the same state has nothing new to find.
class ForkTree {
 public:
  enum class Arrival : std::uint8_t { First, Again, InCircle };
  static constexpr std::uint32_t kRoot = UINT32_MAX;

  /// `fork` is the path's latest fork, and becomes this one. Circles are told from other meetings
  /// only if paths are run depth first.
  Arrival arrive(std::uint32_t& fork, std::span<const Value> snapshot, std::uint32_t history) {
    bytes_.resize(std::max(bytes_.size(), snapshot.size() * Value::kMostBytes));
    std::uint8_t* end = bytes_.data();
    for (const Value value : snapshot) end = value.write(end);
    const auto [id, is_new] = snapshots_.intern({bytes_.data(), end});
    const std::uint32_t own_depth = depth(fork);
    fork = id;
    if (is_new) {
      nodes_.push_back({own_depth + 1, history});
      way_.resize(own_depth);
      way_.push_back(id);
      return Arrival::First;
    }
    const auto way = std::span(way_).first(std::min<std::size_t>(own_depth, way_.size()));
    return std::ranges::binary_search(way, id) ? Arrival::InCircle : Arrival::Again;
  }

  std::uint32_t depth(std::uint32_t fork) const { return fork == kRoot ? 0 : nodes_[fork].depth; }
  std::uint32_t history_at(std::uint32_t fork) const { return nodes_[fork].history; }
  std::size_t size() const { return nodes_.size(); }

 private:
  struct Node {
    std::uint32_t depth;
    std::uint32_t history;
  };

  Interner<std::uint8_t> snapshots_;
  BigArray<Node> nodes_;
  std::vector<std::uint32_t>
      way_;  ///< The forks that lead to the latest one, and itself; ascending.
  std::vector<std::uint8_t> bytes_;
};

}  // namespace ainfc::explore
