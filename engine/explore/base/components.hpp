#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/budget.hpp"

namespace ainfc::explore {

/// Strongly connected components, by Tarjan's algorithm with an explicit stack. They are numbered
/// in the order in which they are completed, so no edge leads to a higher number.
class Components {
 public:
  /// `degree(node)` counts a node's edges, and `target(node, index)` gives the end of one, or
  /// nothing. `on_component(members)` is called once all that those lead to has its number.
  template <class Degree, class Target, class OnComponent>
  void find(std::uint32_t nodes, Degree degree, Target target, OnComponent on_component,
            engine::Budget& budget) {
    of_node_.assign(nodes, kUnseen);
    for (std::uint32_t root = 0; root < nodes; ++root) {
      if (of_node_[root] == kUnseen) enter(root);
      while (!calls_.empty()) {
        if (++steps_ % kStepsBetweenChecks == 0) budget.check();
        Call& call = calls_.back();
        if (call.next_edge == degree(call.node)) {
          leave(on_component);
        } else if (const std::optional<std::uint32_t> next = target(call.node, call.next_edge++)) {
          follow(*next);
        }
      }
    }
  }

  std::uint32_t of(std::uint32_t node) const { return of_node_[node]; }

 private:
  static constexpr std::uint32_t kUnseen = UINT32_MAX;
  /// An open node's entry is this plus its place on the stack.
  static constexpr std::uint32_t kOpen = 1U << 31;
  static constexpr std::uint64_t kStepsBetweenChecks = 1U << 16;

  struct Call {
    std::uint32_t node;
    std::uint32_t low_link;
    std::uint32_t next_edge = 0;
  };

  void enter(std::uint32_t node) {
    of_node_[node] = kOpen + static_cast<std::uint32_t>(stack_.size());
    stack_.push_back(node);
    calls_.push_back({node, of_node_[node]});
  }

  void follow(std::uint32_t next) {
    if (of_node_[next] == kUnseen) {
      enter(next);
    } else if (of_node_[next] >= kOpen) {
      calls_.back().low_link = std::min(calls_.back().low_link, of_node_[next]);
    }
  }

  template <class OnComponent>
  void leave(OnComponent& on_component) {
    const Call call = calls_.back();
    calls_.pop_back();
    if (call.low_link != of_node_[call.node]) {
      calls_.back().low_link = std::min(calls_.back().low_link, call.low_link);
      return;
    }
    const std::span<const std::uint32_t> members = std::span(stack_).subspan(call.low_link - kOpen);
    for (const std::uint32_t member : members) of_node_[member] = count_;
    ++count_;
    on_component(members);
    stack_.resize(call.low_link - kOpen);
  }

  std::vector<std::uint32_t> of_node_;
  std::vector<std::uint32_t> stack_;
  std::vector<Call> calls_;
  std::uint32_t count_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace ainfc::explore
