#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "ir/program.hpp"

namespace ainfc::placement {

/// Of one instruction.
struct Position {
  ir::FunctionId function = 0;
  ir::BlockId block = 0;
  std::size_t index = 0;

  auto operator<=>(const Position&) const = default;
};

/// What a call of a function can do, its callees included.
struct Summary {
  bool touches = false;  ///< Does something that other threads can tell.
  bool waits = false;
  bool yields = false;
  bool always_yields = false;

  bool operator==(const Summary&) const = default;
};

/// The interprocedural control-flow graph, for code that has to follow a thread through it.
class FlowGraph {
 public:
  explicit FlowGraph(const ir::Program& program);

  const ir::Instruction& at(const Position& position) const;
  /// What the instruction can do; for a call, what its callee can.
  Summary summary(const ir::Instruction& instruction) const;
  const std::vector<Position>& calls_of(ir::FunctionId function) const { return calls_[function]; }
  /// The yields and calls of a function, in the order in which its text has them run.
  const std::vector<Position>& yields_and_calls(ir::FunctionId function) const {
    return yields_and_calls_[function];
  }
  /// Where the point's yield or wait is, or the first instruction of a thread.
  std::optional<Position> position_of(ir::PointId point) const { return points_[point]; }
  /// `position` if it is in the main file, or else the calls in the main file that lead to it.
  std::vector<Position> sites_of(const Position& position) const;

  std::vector<Position> successors(const Position& position) const;
  std::vector<Position> predecessors(const Position& position) const;

 private:
  void index(const Position& position);
  bool always_yields(ir::FunctionId function) const;
  void summarise();

  const ir::Program& program_;
  std::vector<Summary> summaries_;
  std::vector<std::vector<Position>> calls_;
  std::vector<std::vector<Position>> yields_and_calls_;
  std::vector<std::optional<Position>> points_;
  std::vector<std::vector<std::vector<ir::BlockId>>> predecessors_;  ///< By function and block.
};

}  // namespace ainfc::placement
