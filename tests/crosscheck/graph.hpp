#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/replay/machine.hpp"

namespace ainfc::crosscheck {

using NodeId = std::uint32_t;
/// A thread's place among the live ones of a state, oldest first.
using Seat = std::uint32_t;

/// A step that does not end the execution.
struct Edge {
  NodeId target = 0;
  Seat mover = 0;
  replay::StepEnd end = replay::StepEnd::Yield;
  bool changes_shared_data = false;
};

/// A step that fails.
struct Mishap {
  Seat mover = 0;
  engine::ViolationKind kind = engine::ViolationKind::Assertion;
};

struct Node {
  std::vector<Edge> edges;
  std::vector<Mishap> mishaps;
  std::vector<Seat> waiting;  ///< The threads but daemons that stand at a wait other than a join.
  bool is_finished = false;
  bool is_discarded = false;  ///< By one of its steps.

  bool is_deadlocked() const {
    return !is_finished && !is_discarded && edges.empty() && mishaps.empty();
  }
};

/// Every concrete state of a model. Each input is tried in turn, and nothing is reduced.
struct Graph {
  std::vector<Node> nodes;
  std::set<ir::Span> reached_asserts;
  /// The values that the model's probe prints, the last to be found last.
  std::vector<std::int32_t> probed;
  /// The globals and output with which it can first finish, if GraphOptions asks for them.
  std::set<std::string> endings;
};

struct GraphOptions {
  std::size_t most_states = 2500;
  bool stops_at_failure = false;
  bool lists_endings = false;
};

/// Gives nothing if there are too many states, or an execution is cut off.
std::optional<Graph> build_graph(const ir::Program& program, const engine::Restriction& restriction,
                                 const GraphOptions& options = {});

/// An entry of Graph::endings; or nothing, if the schedule does not finish.
std::optional<std::string> ending_of(const ir::Program& program, const engine::Schedule& schedule);

}  // namespace ainfc::crosscheck
