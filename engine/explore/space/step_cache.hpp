#pragma once

#include <memory_resource>
#include <span>

#include "engine/explore/state/slots.hpp"
#include "engine/explore/state/step.hpp"

namespace ainfc::explore {

/// Remembers steps by what they read. Each thread state has a decision tree: an inner node probes
/// the state, and a leaf is the step. So a thread that reads two cells is interpreted once for each
/// pair of values, however many states hold them.
class StepCache {
 public:
  /// Null if the step is not known yet. The state must cover all slots.
  const Step* find(const ContentId* state, Position position, ContentId thread) const {
    if (thread >= roots_.size()) return nullptr;
    const Node* node = &roots_[thread];
    while (node->children != nullptr) {
      node = child(*node, answer(node->probe, state, position));
    }
    return node->step;
  }

  void insert(const ContentId* state, Position position, ContentId thread,
              std::span<const Probe> probes, const Step* step);

  /// Memory that lives as long as the cache.
  std::pmr::memory_resource& arena() { return arena_; }

 private:
  struct Node {
    Node* children = nullptr;  ///< An open-addressed table, by answer, that is never full.
    union {
      const Step* step = nullptr;
      Probe probe;
    };
    std::uint32_t answer = 0;
    std::uint32_t mask = 0;

    bool is_empty() const { return children == nullptr && step == nullptr; }
  };

  static std::uint32_t answer(Probe probe, const ContentId* state, Position position) {
    const ContentId content = state[probe.slot];
    if (probe.kind == Probe::Kind::Content) [[likely]] {
      return content;
    }
    return probe.kind == Probe::Kind::Status ? std::min(content, kAlive) : position;
  }

  /// The child for this answer, or the empty node where it belongs.
  static Node* child(const Node& parent, std::uint32_t answer) {
    for (std::uint32_t at = answer;; ++at) {
      Node* candidate = &parent.children[at & parent.mask];
      if (candidate->answer == answer || candidate->is_empty()) return candidate;
    }
  }

  Node* add_child(Node& parent, std::uint32_t answer);
  static Node* vacancy(const Node& parent, std::uint32_t answer);
  void give_table(Node& parent, std::uint32_t size);

  std::pmr::monotonic_buffer_resource arena_;
  BigArray<Node> roots_;
};

}  // namespace ainfc::explore
