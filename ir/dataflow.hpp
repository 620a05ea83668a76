#pragma once

#include <vector>

#include "ir/program.hpp"

namespace ainfc::ir {

struct RegisterRun {
  Register first = 0;
  std::uint32_t count = 0;
};

struct RegisterUse {
  std::vector<RegisterRun> read;  ///< Whatever may be read.
  RegisterRun overwritten;        ///< Only what is written for certain.
};

/// All that a place in a private local can cover.
RegisterRun registers_of(const Program& program, const Place& place);

RegisterUse register_use(const Program& program, const Operation& operation);

bool ends_block(const Operation& operation);

/// The blocks that can follow, an Await's retry included.
std::vector<BlockId> successors(const Block& block);
std::vector<BlockId> successors_without_retry(const Block& block);

/// For each block, those that it can follow.
std::vector<std::vector<BlockId>> predecessors(const Function& function);

}  // namespace ainfc::ir
