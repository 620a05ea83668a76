#include "frontend/sema/call_graph.hpp"

namespace ainfc::frontend {

std::vector<bool> spread_to_callers(const Model& model, std::vector<bool> flags) {
  std::vector<std::vector<ir::FunctionId>> callers(flags.size());
  std::vector<ir::FunctionId> pending;
  for (const ast::Function* function : model.functions) {
    if (flags[*function->id]) pending.push_back(*function->id);
    for (const ast::Expr* call : function->calls) {
      if (call->kind == ast::ExprKind::Call) callers[*call->callee->id].push_back(*function->id);
    }
  }
  while (!pending.empty()) {
    const ir::FunctionId callee = pending.back();
    pending.pop_back();
    for (const ir::FunctionId caller : callers[callee]) {
      if (!flags[caller]) pending.push_back(caller);
      flags[caller] = true;
    }
  }
  return flags;
}

}  // namespace ainfc::frontend
