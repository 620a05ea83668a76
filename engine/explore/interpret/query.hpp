#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "engine/explore/base/heuristics.hpp"
#include "engine/explore/state/environment.hpp"
#include "engine/explore/state/step.hpp"
#include "engine/restriction.hpp"

namespace ainfc::explore {

/// What to make of a write that changes shared data only if two unknown values differ.
enum class UnknownWrites : std::uint8_t {
  CountAsNoChange,  ///< Safe, but it can make a false livelock appear.
  AreDecided,       ///< The step splits, which multiplies paths.
};

/// What all steps under one restriction share.
struct Query {
  Query(Environment& env, engine::Restriction restriction,
        UnknownWrites unknown_writes = UnknownWrites::CountAsNoChange)
      : env(env),
        restriction(std::move(restriction)),
        unknown_writes(unknown_writes),
        reached(env.code.size()),
        is_left(env.program.loops.size()) {}

  /// Whether SearchOptions::path_limit is spent. A fork whose answers are remembered costs little,
  /// and a search that reaches new states in proportion is allowed to go much further.
  bool exceeds_path_limit() const {
    const auto limit = env.options.path_limit;
    const std::uint64_t work =
        env.solver.solver_calls() - calls_before + forks / kForksPerSolverCall;
    return limit &&
           work > *limit + std::min((env.states_visited - states_before) / 2, *limit * kMostCredit);
  }

  Environment& env;
  const engine::Restriction restriction;
  const UnknownWrites unknown_writes;
  bool has_unknown_write = false;
  History history;
  /// By Pc: whether some execution has come to an Assert, or got past an Assume or a Nondet.
  std::vector<bool> reached;
  std::vector<bool> is_left;  ///< By LoopId: whether some step leaves it.
  std::map<Pc, ir::Span> discards;
  std::uint64_t forks = 0;
  const std::uint64_t calls_before = env.solver.solver_calls();
  const std::uint64_t states_before = env.states_visited;
};

}  // namespace ainfc::explore
