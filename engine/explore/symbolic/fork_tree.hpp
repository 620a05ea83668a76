#pragma once

#include <span>
#include <utility>
#include <vector>

#include "engine/explore/base/interner.hpp"
#include "engine/explore/base/value.hpp"

namespace ainfc::explore {

/// The places at which the paths of one step have split on an unknown value. A path that comes to
/// one of them in the same state has nothing new to find.
class ForkTree {
 public:
  enum class Arrival : std::uint8_t { First, Again, InCircle };
  static constexpr std::uint32_t kRoot = UINT32_MAX;

  /// `fork` is the path's latest fork, and becomes this one. Paths must be run depth first.
  Arrival arrive(std::uint32_t& fork, std::span<const Value> snapshot, std::uint32_t history) {
    const auto [id, is_new] = snapshots_.intern(snapshot);
    if (is_new) {
      nodes_.push_back({fork, depth(fork) + 1, history});
      fork = id;
      return Arrival::First;
    }
    while (depth(fork) > depth(id)) fork = nodes_[fork].parent;
    return std::exchange(fork, id) == id ? Arrival::InCircle : Arrival::Again;
  }

  std::uint32_t depth(std::uint32_t fork) const { return fork == kRoot ? 0 : nodes_[fork].depth; }
  std::uint32_t history_at(std::uint32_t fork) const { return nodes_[fork].history; }

 private:
  struct Node {
    std::uint32_t parent;
    std::uint32_t depth;
    std::uint32_t history;
  };

  Interner<Value> snapshots_;
  std::vector<Node> nodes_;
};

}  // namespace ainfc::explore
