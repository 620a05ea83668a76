#pragma once

#include <string>

#include "driver/placement/checker.hpp"
#include "driver/repair.hpp"

namespace ainfc::driver {

/// Checks rewritten copies of `original` with the engine that `options` choose. All arguments but
/// `name` must outlive it.
inline placement::Checker make_checker(const std::string& name,
                                       const frontend::Compilation& original,
                                       const RepairOptions& options, engine::Budget& budget) {
  return {name, original, options.compile,
          [&options](const ir::Program& program, engine::Budget& share) {
            return make_verifier(program, options.engine, share);
          },
          budget};
}

}  // namespace ainfc::driver
