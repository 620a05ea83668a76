#pragma once

#include <map>
#include <set>
#include <vector>

#include "engine/explore/step/model.hpp"
#include "engine/explore/step/state_reader.hpp"

namespace ainfc::explore {

/// What all steps under one restriction share.
struct Query {
  Query(Model& model, engine::Restriction restriction)
      : model(model), restriction(std::move(restriction)), reached(model.code.size()) {}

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
  History history;
  /// By Pc: whether some execution has come to an Assert, or got past an Assume or a Nondet.
  std::vector<bool> reached;
  std::map<Pc, ir::Span> discards;
  std::uint64_t forks = 0;
  const std::uint64_t calls_before = model.reasoner.solver_calls();
  const std::uint64_t states_before = model.states_visited;
};

/// The places at which the paths of one step have split on an unknown value. A path that comes to
/// one of them in the same state has nothing new to find.
class ForkTree {
 public:
  enum class Arrival : std::uint8_t { First, Again, InCircle };
  static constexpr std::uint32_t kRoot = UINT32_MAX;

  /// `fork` is the path's latest fork, and becomes this one. Paths must be run depth first.
  Arrival arrive(std::uint32_t& fork, std::span<const Value> snapshot, std::uint32_t history) {
    const auto [id, is_new] = snapshots_.intern(snapshot);
    if (is_new) {
      nodes_.push_back({fork, depth(fork) + 1, history});
      fork = id;
      return Arrival::First;
    }
    while (depth(fork) > depth(id)) fork = nodes_[fork].parent;
    return fork == id ? Arrival::InCircle : Arrival::Again;
  }

  std::uint32_t depth(std::uint32_t fork) const { return fork == kRoot ? 0 : nodes_[fork].depth; }
  std::uint32_t history_at(std::uint32_t fork) const { return nodes_[fork].history; }

 private:
  struct Node {
    std::uint32_t parent;
    std::uint32_t depth;
    std::uint32_t history;
  };

  Interner<Value> snapshots_;
  std::vector<Node> nodes_;
};

/// What all paths through one step share.
struct StepContext {
  Query& query;
  StateReader reader;
  std::optional<ForkTree> forks;
  engine::PointSet closed_passed;
  std::optional<Position> blocked_joining;
};

}  // namespace ainfc::explore
