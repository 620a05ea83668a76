#pragma once

#include <memory>
#include <optional>
#include <string>

#include "engine/budget.hpp"
#include "engine/verifier.hpp"
#include "ir/program.hpp"

namespace ainfc::bmc {

enum class Effort : std::uint8_t {
  Full,
  Brief,  ///< For when another engine may do better.
};

/// The engine that turns the whole bounded model into one formula. It finds no livelocks, and says
/// Verified only where every execution ends within the bounds, so that there can be none.
std::unique_ptr<engine::Verifier> make_verifier(const ir::Program& program,
                                                const engine::SearchOptions& options,
                                                engine::Budget& budget,
                                                Effort effort = Effort::Full);

/// An SMT-LIB 2 script that is satisfiable if a violation lies within the bounds at which a search
/// of the program ends. That search gets half of the time left. Nothing if no formula fits.
std::optional<std::string> smt2_script(const ir::Program& program,
                                       const engine::SearchOptions& options,
                                       engine::Budget& budget);

}  // namespace ainfc::bmc
