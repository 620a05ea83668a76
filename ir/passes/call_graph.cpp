#include "ir/passes/call_graph.hpp"

#include "ir/queries.hpp"
#include "ir/reachability.hpp"

namespace ainfc::ir {

CallGraph::CallGraph(const Program& program) : CallGraph(program.functions.size()) {
  for (FunctionId id = 0; id < program.functions.size(); ++id) {
    for_each_operation<Call>(program.functions[id], [&](const Call& call, const Span& /*span*/) {
      add_call(id, call.callee);
    });
  }
}

void CallGraph::add_call(FunctionId caller, FunctionId callee) {
  callers_[callee].push_back(caller);
  callees_[caller].push_back(callee);
}

std::set<FunctionId> CallGraph::with_callers(std::vector<FunctionId> functions) const {
  return reachable(std::move(functions), [&](FunctionId id) { return callers_[id]; });
}

std::set<FunctionId> CallGraph::with_callees(std::vector<FunctionId> functions) const {
  return reachable(std::move(functions), [&](FunctionId id) { return callees_[id]; });
}

}  // namespace ainfc::ir
