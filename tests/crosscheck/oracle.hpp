#pragma once

#include <optional>
#include <set>
#include <string>

#include "tests/crosscheck/graph.hpp"

namespace ainfc::crosscheck {

/// What the definition of the language says about a model, read off its graph.
struct Truth {
  std::set<engine::ViolationKind> violations;
  std::set<engine::LivelockKind> livelocks;
  /// Of the executions that fail in another way than by a livelock.
  std::optional<std::uint32_t> fewest_switches;
  std::set<ir::Span> reached_asserts;
  bool can_finish = false;
  bool is_vacuous = false;

  bool is_correct() const { return violations.empty() && !is_vacuous; }
  /// As in `verified`, or `assertion|livelock`.
  std::string verdict() const;
};

Truth truth_of(const Graph& graph);

/// A program that discards each execution in which a loop outside the stdlib has more rounds.
ir::Program with_loops_bounded(ir::Program program, std::int32_t rounds);

}  // namespace ainfc::crosscheck
