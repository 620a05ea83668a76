#pragma once

#include "frontend/ast/model.hpp"
#include "ir/program.hpp"

namespace ainfc::frontend {

/// Translates a resolved model whose points are planned. Can add warnings to it.
ir::Program lower(Model& model);

}  // namespace ainfc::frontend
