#pragma once

#include <set>
#include <vector>

namespace ainfc::ir {

/// The nodes of any graph that can be reached from those in `pending`, these included. `next` gives
/// a node's successors. It is called once a node, depth first, the last of a list first.
template <class Node, class Next>
std::set<Node> reachable(std::vector<Node> pending, Next next) {
  std::set<Node> seen;
  while (!pending.empty()) {
    const auto [node, is_new] = seen.insert(pending.back());
    pending.pop_back();
    if (!is_new) continue;
    for (const Node& successor : next(*node)) pending.push_back(successor);
  }
  return seen;
}

}  // namespace ainfc::ir
