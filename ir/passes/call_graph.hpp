#pragma once

#include <set>
#include <vector>

#include "ir/program.hpp"

namespace ainfc::ir {

/// Which functions call which. Starting a thread is no call.
class CallGraph {
 public:
  /// Without calls, for a front end that needs the graph before it has any code.
  explicit CallGraph(std::size_t functions = 0) : callers_(functions), callees_(functions) {}
  explicit CallGraph(const Program& program);

  void add_call(FunctionId caller, FunctionId callee);
  const std::vector<FunctionId>& callers(FunctionId callee) const { return callers_[callee]; }

  /// The functions, and all that can call one of them, however indirectly.
  std::set<FunctionId> with_callers(std::vector<FunctionId> functions) const;
  /// The functions, and all that one of them can call.
  std::set<FunctionId> with_callees(std::vector<FunctionId> functions) const;

 private:
  std::vector<std::vector<FunctionId>> callers_;
  std::vector<std::vector<FunctionId>> callees_;
};

}  // namespace ainfc::ir
