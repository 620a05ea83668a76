#pragma once

#include "frontend/lower/code_builder.hpp"

namespace ainfc::frontend {

/// Gives the globals their first values: known ones in `program`, and the rest by `code`. An
/// initialiser that computes can rely on the axioms about the values that are there before it.
void lower_initial_values(LoweringContext& context, ir::Program& program, CodeBuilder& code);

}  // namespace ainfc::frontend
