#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "engine/explore/step/model.hpp"
#include "engine/explore/step/step.hpp"
#include "engine/restriction.hpp"

namespace ainfc::explore {

/// What to make of a write that changes shared data only if two unknown values differ.
enum class Doubts : std::uint8_t {
  AreNoChanges,  ///< Safe, but it can make a false livelock appear.
  AreDecided,    ///< The step splits, which multiplies paths.
};

/// What all steps under one restriction share.
struct Query {
  Query(Model& model, engine::Restriction restriction, Doubts doubts = Doubts::AreNoChanges)
      : model(model),
        restriction(std::move(restriction)),
        doubts(doubts),
        reached(model.code.size()),
        is_left(model.program.loops.size()) {}

  /// Whether SearchOptions::path_limit is spent. A fork whose answers are remembered costs little,
  /// and a search that reaches new states in proportion is allowed to go much further.
  bool drowns_in_paths() const {
    constexpr std::uint64_t kForksPerSolverCall = 32;
    constexpr std::uint64_t kMostCredit = 50;
    const auto limit = model.options.path_limit;
    const std::uint64_t work =
        model.reasoner.solver_calls() - calls_before + forks / kForksPerSolverCall;
    return limit && work > *limit + std::min((model.states_visited - states_before) / 2,
                                             *limit * kMostCredit);
  }

  Model& model;
  const engine::Restriction restriction;
  const Doubts doubts;
  bool has_doubtful_change = false;
  History history;
  /// By Pc: whether some execution has come to an Assert, or got past an Assume or a Nondet.
  std::vector<bool> reached;
  std::vector<bool> is_left;  ///< By LoopId: whether some step leaves it.
  std::map<Pc, ir::Span> discards;
  std::uint64_t forks = 0;
  const std::uint64_t calls_before = model.reasoner.solver_calls();
  const std::uint64_t states_before = model.states_visited;
};

}  // namespace ainfc::explore
