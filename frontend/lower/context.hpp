#pragma once

#include <unordered_map>
#include <vector>

#include "frontend/ast/model.hpp"
#include "ir/program.hpp"

namespace ainfc::frontend {

/// What the lowering of all functions shares.
struct LoweringContext {
  const Model& model;
  std::unordered_map<const ast::Variable*, ir::GlobalId> globals;
  std::uint64_t code_size = 0;
  std::vector<ir::Loop> loops;
};

}  // namespace ainfc::frontend
