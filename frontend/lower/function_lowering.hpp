#pragma once

#include "frontend/lower/context.hpp"

namespace ainfc::frontend {

struct LoweredFunction {
  ir::Function code;
  bool can_fall_off = false;  ///< Its closing brace can be reached.
};

LoweredFunction lower_function(LoweringContext& context, const ast::Function& function);

}  // namespace ainfc::frontend
