#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "ir/program.hpp"

namespace ainfc::placement {

using ir::InstructionId;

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

  const ir::Instruction& at(const InstructionId& position) const;
  /// What the instruction can do; for a call, what its callee can.
  Summary summary(const ir::Instruction& instruction) const;
  const std::vector<InstructionId>& calls_of(ir::FunctionId function) const {
    return calls_[function];
  }
  /// The yields and calls of a function, in the order in which its text has them run.
  const std::vector<InstructionId>& yields_and_calls(ir::FunctionId function) const {
    return yields_and_calls_[function];
  }
  /// Where the point's yield or wait is, or the first instruction of a thread.
  std::optional<InstructionId> position_of(ir::PointId point) const { return points_[point]; }
  /// `position` if it is in the main file, or else the calls in the main file that lead to it.
  std::vector<InstructionId> sites_of(const InstructionId& position) const;

  std::vector<InstructionId> successors(const InstructionId& position) const;
  std::vector<InstructionId> predecessors(const InstructionId& position) const;

 private:
  void index(const InstructionId& position);
  bool always_yields(ir::FunctionId function) const;
  void summarise();

  const ir::Program& program_;
  std::vector<Summary> summaries_;
  std::vector<std::vector<InstructionId>> calls_;
  std::vector<std::vector<InstructionId>> yields_and_calls_;
  std::vector<std::optional<InstructionId>> points_;
  std::vector<std::vector<std::vector<ir::BlockId>>> predecessors_;  ///< By function and block.
};

}  // namespace ainfc::placement
