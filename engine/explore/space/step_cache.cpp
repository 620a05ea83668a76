#include "engine/explore/space/step_cache.hpp"

#include <algorithm>
#include <memory>

// Memoisation by dynamic dependencies. A step is a function of its thread and of the answers to its
// probes, so a state that gives the same answers has the same step.
namespace ainfc::explore {

// Each table is followed by one more node, whose `answer` counts the table's children.
void StepCache::give_table(Node& parent, std::uint32_t size) {
  parent.children = static_cast<Node*>(arena_.allocate((size + 1) * sizeof(Node), alignof(Node)));
  std::uninitialized_fill_n(parent.children, size + 1, Node{});
  parent.mask = size - 1;
}

StepCache::Node* StepCache::add_child(Node& parent, std::uint32_t answer) {
  const std::span<const Node> old(parent.children, parent.mask + 1);
  const std::uint32_t count = parent.children[old.size()].answer + 1;
  if (4 * std::size_t{count} > 3 * old.size()) {
    give_table(parent, 2 * (parent.mask + 1));
    for (const Node& node : old) {
      if (!node.is_empty()) *vacancy(parent, node.answer) = node;
    }
  }
  parent.children[parent.mask + 1].answer = count;
  Node* added = vacancy(parent, answer);
  added->answer = answer;
  return added;
}

StepCache::Node* StepCache::vacancy(const Node& parent, std::uint32_t answer) {
  while (!parent.children[answer & parent.mask].is_empty()) ++answer;
  return &parent.children[answer & parent.mask];
}

void StepCache::insert(const ContentId* state, Position position, ContentId thread,
                       std::span<const Probe> probes, const Step* step) {
  while (roots_.size() <= thread) roots_.push_back({});
  std::vector<Probe> asked;
  Node* node = &roots_[thread];
  while (!node->is_empty()) {
    asked.push_back(node->probe);
    const std::uint32_t given = answer(node->probe, state, position);
    Node* next = child(*node, given);
    node = next->is_empty() ? add_child(*node, given) : next;
  }
  std::ranges::sort(asked);
  for (const Probe probe : probes) {
    if (std::ranges::binary_search(asked, probe)) continue;
    node->probe = probe;
    give_table(*node, 2);
    node = add_child(*node, answer(probe, state, position));
  }
  node->step = step;
}

}  // namespace ainfc::explore
