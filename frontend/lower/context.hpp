#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "frontend/model.hpp"
#include "ir/program.hpp"

namespace ainfc::frontend {

/// Which writes could falsify an axiom.
struct AxiomWatch {
  ir::FunctionId function = 0;
  std::vector<bool> globals;  ///< By GlobalId.
  bool pointer_writes = false;

  bool covers(const ir::Place& place) const {
    return place.root == ir::Root::Pointer ? pointer_writes
                                           : place.root == ir::Root::Global && globals[place.base];
  }
};

/// What the lowering of all functions shares.
struct LoweringContext {
  const Model& model;
  std::unordered_map<const ast::Variable*, ir::GlobalId> globals;
  std::optional<AxiomWatch> axioms;  ///< Not set while the globals get their first values.
  std::uint64_t code_size = 0;
  std::vector<ir::Loop> loops;
};

}  // namespace ainfc::frontend
