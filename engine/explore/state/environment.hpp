#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/budget.hpp"
#include "engine/explore/state/slots.hpp"
#include "engine/verifier.hpp"

namespace ainfc::explore {

/// What steps record beyond the needs of a verdict.
enum class Survey : std::uint8_t {
  None,
  Endings,
  /// The output also logs new threads and objects, which gives them the names that a user sees.
  NamedEndings,
  Races,
};

/// All that is learnt about a program whatever the restriction, and so outlives a query.
struct Environment {
  Environment(const ir::Program& program, const engine::SearchOptions& options,
              engine::Budget& budget, Survey survey = Survey::None)
      : program(program),
        options(options),
        budget(budget),
        survey(survey),
        code(program),
        solver(budget),
        slots(code, solver) {}

  bool lists_endings() const { return survey == Survey::Endings || survey == Survey::NamedEndings; }
  engine::Bounded out_of_memory() const {
    return {engine::Bound::Memory, budget.limits().memory_mib};
  }

  const ir::Program& program;
  const engine::SearchOptions options;
  engine::Budget& budget;
  const Survey survey;
  const Code code;
  CachingSolver solver;
  Slots slots;
  std::map<std::string, std::uint32_t> printed_texts;
  std::uint64_t states_visited = 0;
};

}  // namespace ainfc::explore
