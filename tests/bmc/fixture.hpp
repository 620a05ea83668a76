#pragma once

#include <gtest/gtest.h>

#include <stdexcept>
#include <string>

#include "engine/replay/replay.hpp"
#include "engine/verifier.hpp"
#include "frontend/compile.hpp"

namespace ainfc::bmc {

inline ir::Program program_of(const std::string& source) {
  frontend::Compilation compilation = frontend::compile("model.ainf", source);
  if (!compilation.program) throw std::invalid_argument(compilation.diagnostics.front().message);
  return std::move(*compilation.program);
}

/// The verdict in a word, with the bound if there is one. A violation has to replay.
inline std::string ask(const ir::Program& program, engine::Verifier& verifier,
                       const engine::Restriction& restriction = {}) {
  const engine::Outcome outcome = verifier.verify(restriction);
  if (const auto* violation = std::get_if<engine::Violation>(&outcome)) {
    engine::Budget budget;
    EXPECT_NO_THROW(replay::confirm(program, restriction, *violation, budget));
    return "violation";
  }
  if (const auto* verified = std::get_if<engine::Verified>(&outcome)) {
    return verified->can_finish ? "verified" : "verified, never finishes";
  }
  const auto* bounded = std::get_if<engine::Bounded>(&outcome);
  if (bounded == nullptr) return "vacuous";
  const std::string limit = std::to_string(bounded->limit);
  switch (bounded->bound) {
    case engine::Bound::Switches: return "switches " + limit;
    case engine::Bound::Unwind: return "unwind " + limit;
    case engine::Bound::Recursion: return "recursion " + limit;
    case engine::Bound::Timeout: return "timeout";
    default: return "another bound";
  }
}

}  // namespace ainfc::bmc
