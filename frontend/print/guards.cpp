#include "frontend/print/guards.hpp"

namespace ainfc::frontend {
namespace {

constexpr std::size_t kGuardsPerLine = 10;

/// Its step, and nothing else in it, counts a private variable up or down. So it cannot hang.
bool is_counted(const ast::Stmt& loop) {
  const ast::Expr* step = loop.kind == ast::StmtKind::For ? loop.expressions[1].get() : nullptr;
  if (!step ||
      (step->kind != ast::ExprKind::PreIncrement && step->kind != ast::ExprKind::PostIncrement))
    return false;
  const ast::Variable* counter = step->operands[0]->variable;
  if (!counter || counter->is_shared() || counter->type == ir::kBoolType) return false;
  int writes = 0;
  const auto count = [&](const ast::Expr& node) {
    writes +=
        node.is_assignment() && ast::whole_object(*node.operands[0]).variable == counter ? 1 : 0;
  };
  ast::for_each_node(loop, [&](const ast::Stmt& stmt) {
    if (&stmt == loop.init.get()) return;
    ast::for_each_expression(stmt, [&](const ast::Expr& expr) { ast::for_each_node(expr, count); });
  });
  return writes == 1;
}

/// Finds the code that can run again and again without end.
class Repetition {
 public:
  explicit Repetition(const Model& model) : model_(model) {
    ir::CallGraph graph = model.calls;
    std::vector<ir::FunctionId> repeated;
    for (const ast::Function* function : model.functions) {
      ast::for_each_node(*function->body, [&](const ast::Stmt& stmt) {
        if (stmt.is_loop() && !is_counted(stmt)) loops_.insert(&stmt);
      });
      for (const ast::Expr* call : function->calls) {
        // The threads that repeated code starts are repeated too.
        if (call->kind != ast::ExprKind::Call) graph.add_call(*function->id, *call->callee->id);
        if (is_in_loop(call->span) || call->callee == function)
          repeated.push_back(*call->callee->id);
      }
    }
    functions_ = graph.with_callees(std::move(repeated));
  }

  bool includes(const ir::Point& point) const {
    return functions_.contains(point.function) || is_in_loop(point.span);
  }

 private:
  bool is_in_loop(const ir::Span& span) const {
    const ast::Stmt* stmt = ast::statement_at(*model_.trees[span.file], span);
    while (stmt && !loops_.contains(stmt)) stmt = stmt->parent;
    return stmt != nullptr;
  }

  const Model& model_;
  std::set<const ast::Stmt*> loops_;
  std::set<ir::FunctionId> functions_;
};

std::string in_lines(const std::vector<std::string>& names, std::string_view start,
                     std::string_view between, std::string_view end) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    text.append(i % kGuardsPerLine == 0 ? start : between).append(names[i]);
    if ((i + 1) % kGuardsPerLine == 0 || i + 1 == names.size()) text.append(end);
  }
  return text;
}

}  // namespace

Guards make_guards(const Draft& draft) {
  const std::vector<ir::Point>& points = draft.model().points.points;
  const Repetition repetition(draft.model());
  Guards guards;
  std::vector<std::string> all;
  std::vector<std::string> kept_open;
  int last = 0;
  for (ir::PointId id = 0; id < points.size(); ++id) {
    if (!points[id].is_closable) continue;
    all.push_back(guards.names[id] = draft.fresh_name("cs", last));
    if (repetition.includes(points[id])) kept_open.push_back(all.back());
  }
  guards.declarations =
      in_lines(all, "const bool ", ", ", ";\n") +
      in_lines(kept_open, "axiom(", " && ", "); // A loop could hang without these.\n");
  return guards;
}

}  // namespace ainfc::frontend
