#pragma once

#include <cstdint>
#include <vector>

#include "ir/liveness.hpp"

namespace ainfc::bmc {

/// The shape of one function's graph, as far as unrolling needs it. The retry of an Await does not
/// count as a loop.
class Flow {
 public:
  Flow(const ir::Program& program, const ir::Function& function);

  /// Every edge leads to a higher rank, but for those back to the head of a loop.
  std::uint32_t rank(ir::BlockId block) const { return blocks_[block].rank; }
  /// The heads of the loops around a block, outermost first.
  const std::vector<ir::BlockId>& loops(ir::BlockId block) const { return blocks_[block].loops; }
  bool starts_await(ir::BlockId block) const { return blocks_[block].starts_await; }
  const ir::LiveRegisters& live(ir::BlockId block, std::uint32_t index) const {
    return liveness_[block][index];
  }

 private:
  struct BlockFacts {
    std::uint32_t rank = 0;
    bool starts_await = false;
    std::vector<ir::BlockId> next;
    std::vector<ir::BlockId> previous;
    std::vector<ir::BlockId> loops;
  };

  void rank_blocks();
  void mark_loop(ir::BlockId head);

  ir::Liveness liveness_;
  std::vector<BlockFacts> blocks_;
  std::vector<ir::BlockId> order_;  ///< The reachable blocks by rank.
};

}  // namespace ainfc::bmc
