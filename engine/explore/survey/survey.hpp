#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/budget.hpp"
#include "engine/explore/base/tuning.hpp"
#include "engine/verifier.hpp"
#include "ir/program.hpp"

// Questions about all executions that leave the verdict alone. They look past violations.
namespace ainfc::explore {

struct Ending {
  engine::Schedule schedule;
  /// It stands for a family of endings that differ in unknown values; the schedule picks one.
  bool has_unknowns = false;
};

struct Endings {
  std::vector<Ending> endings;
  std::optional<engine::Bounded> cut;  ///< Why there may be more.
};

/// At least one finishing execution for each distinct pair of final globals and printed output.
Endings list_endings(const ir::Program& program, const engine::SearchOptions& options,
                     engine::Budget& budget, const Tuning& tuning = {});

struct RacingAccess {
  ir::Span span;
  bool is_write = false;
};

struct Race {
  std::string variable;  ///< As the first access spells it.
  RacingAccess first;
  RacingAccess second;
};

struct Races {
  std::vector<Race> races;  ///< In source order.
  std::optional<engine::Bounded> cut;
};

/// Pairs of accesses to one cell, at least one a write and not both atomic, that no lock, wait or
/// atomic block orders. A `delete` writes all of its object.
Races list_races(const ir::Program& program, const engine::SearchOptions& options,
                 engine::Budget& budget, const Tuning& tuning = {});

}  // namespace ainfc::explore
