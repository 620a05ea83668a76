// Natural loops, found from a reverse postorder. Structured code gives reducible graphs, in which
// the edges that do not raise the rank are exactly the back edges.

#include "engine/bmc/flow.hpp"

#include <algorithm>

namespace ainfc::bmc {

Flow::Flow(const ir::Program& program, const ir::Function& function)
    : liveness_(ir::find_liveness(program, function)), blocks_(function.blocks.size()) {
  for (ir::BlockId id = 0; id < blocks_.size(); ++id) {
    const ir::Block& block = function.blocks[id];
    const auto* wait = std::get_if<ir::Await>(&block.instructions.back().operation);
    if (wait != nullptr) blocks_[wait->retry].starts_await = true;
    blocks_[id].next = ir::successors_without_retry(block);
  }
  rank_blocks();
  for (const ir::BlockId head : order_) mark_loop(head);
}

/// Reverse postorder.
void Flow::rank_blocks() {
  std::vector<bool> seen(blocks_.size());
  std::vector<std::pair<ir::BlockId, std::size_t>> stack{{0, 0}};
  seen[0] = true;
  while (!stack.empty()) {
    auto& [block, taken] = stack.back();
    if (taken == blocks_[block].next.size()) {
      order_.push_back(block);
      stack.pop_back();
      continue;
    }
    const ir::BlockId next = blocks_[block].next[taken++];
    blocks_[next].previous.push_back(block);
    if (!seen[next]) stack.emplace_back(next, 0);
    seen[next] = true;
  }
  std::ranges::reverse(order_);
  for (std::uint32_t rank = 0; rank < order_.size(); ++rank) blocks_[order_[rank]].rank = rank;
}

/// A loop holds the blocks that reach an edge back to its head without passing the head.
void Flow::mark_loop(ir::BlockId head) {
  std::vector<ir::BlockId> pending;
  for (const ir::BlockId source : blocks_[head].previous) {
    if (rank(source) >= rank(head)) pending.push_back(source);
  }
  if (!pending.empty()) blocks_[head].loops.push_back(head);
  while (!pending.empty()) {
    BlockFacts& block = blocks_[pending.back()];
    pending.pop_back();
    if (!block.loops.empty() && block.loops.back() == head) continue;
    block.loops.push_back(head);
    pending.insert(pending.end(), block.previous.begin(), block.previous.end());
  }
}

}  // namespace ainfc::bmc
