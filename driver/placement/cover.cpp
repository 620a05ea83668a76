#include "driver/placement/cover.hpp"

#include <algorithm>

#include "engine/repair/switches.hpp"

namespace ainfc::placement {
namespace {

using StatementSet = std::set<const ast::Stmt*>;

template <class Visit>
void for_each_call(const ast::Stmt& stmt, Visit visit) {
  ast::for_each_expression(stmt, [&](const ast::Expr& root) {
    ast::for_each_node(root, [&](const ast::Expr& expr) {
      if (expr.kind == ast::ExprKind::Call) visit(expr);
    });
  });
}

template <class Visit>
void for_each_statement_of(const ast::File& file, Visit visit) {
  for (const auto& function : file.functions) {
    if (function->body) ast::for_each_node(*function->body, visit);
  }
}

/// The bodies of the main file's functions that the statement's own expressions call.
std::vector<const ast::Stmt*> bodies_called_by(const ast::Stmt& stmt) {
  std::vector<const ast::Stmt*> bodies;
  for_each_call(stmt, [&](const ast::Expr& call) {
    if (call.callee && call.callee->body && call.callee->span.file == ir::kMainFile) {
      bodies.push_back(call.callee->body.get());
    }
  });
  return bodies;
}

bool joins(const ast::Stmt& stmt) {
  bool found = false;
  for_each_call(stmt, [&](const ast::Expr& call) { found |= call.builtin == ast::Builtin::Join; });
  return found;
}

/// The loops, the yields, and the statements that wait or call into another file. Adding blocks
/// changes neither their number nor their order, so an index means the same in a trial.
std::vector<const ast::Stmt*> obstacles_of(const ast::File& file) {
  std::vector<const ast::Stmt*> obstacles;
  for_each_statement_of(file, [&](const ast::Stmt& stmt) {
    if (stmt.is_loop() || stmt.kind == ast::StmtKind::Yield) obstacles.push_back(&stmt);
    for_each_call(stmt, [&](const ast::Expr& call) {
      const bool is_foreign = call.callee && call.callee->span.file != ir::kMainFile;
      if (is_foreign || call.builtin == ast::Builtin::Await) obstacles.push_back(&stmt);
    });
  });
  return obstacles;
}

/// Whether a block has any reason to begin or end with the statement.
bool matters(const ast::Stmt& stmt) {
  return stmt.effects.has_operation || stmt.effects.calls || stmt.effects.spawns ||
         stmt.kind == ast::StmtKind::Yield ||
         std::ranges::any_of(stmt.children, [](auto& child) { return matters(*child); });
}

/// Collects the longest stretches that are free of blocked statements, looking inside those.
class StretchCollector {
 public:
  explicit StretchCollector(StatementSet blocked) : blocked_(std::move(blocked)) {}

  std::vector<Stretch> inside(std::vector<const ast::Stmt*> pending) {
    pending_ = std::move(pending);
    for (StatementSet seen; !pending_.empty();) {
      const ast::Stmt* stmt = pending_.back();
      pending_.pop_back();
      if (seen.insert(stmt).second) open(*stmt);
    }
    return std::move(found_);
  }

 private:
  void open(const ast::Stmt& stmt) {
    std::ranges::copy(bodies_called_by(stmt), std::back_inserter(pending_));
    bool is_running = false;
    for (const ast::StmtPtr& child : stmt.children) {
      const bool is_body = stmt.kind != ast::StmtKind::Block;
      if (blocked_.contains(child.get()) || (is_body && child->kind == ast::StmtKind::Block)) {
        pending_.push_back(child.get());
        is_running = false;
      } else if (matters(*child)) {
        if (!is_running) found_.push_back({child.get(), child.get()});
        found_.back().last = child.get();
        is_running = !is_body;
      }
    }
  }

  StatementSet blocked_;
  std::vector<const ast::Stmt*> pending_;
  std::vector<Stretch> found_;
};

}  // namespace

Cover::Cover(const Model& model) : model_(model), obstacles_(obstacles_of(model.file())) {
  for_each_statement_of(model.file(), [&](const ast::Stmt& stmt) {
    if (stmt.kind == ast::StmtKind::SyncYield || joins(stmt)) avoided_.insert(&stmt);
  });
}

/// Those that are avoided, and those that hold or call one.
std::set<const ast::Stmt*> Cover::blocked_statements() const {
  StatementSet blocked;
  const auto block = [&](const ast::Stmt* stmt) {
    while (stmt && blocked.insert(stmt).second) stmt = stmt->parent;
  };
  std::ranges::for_each(avoided_, block);
  for (std::size_t known = 0; known < blocked.size();) {
    known = blocked.size();
    for_each_statement_of(model_.file(), [&](const ast::Stmt& stmt) {
      for (const ast::Stmt* body : bodies_called_by(stmt)) {
        if (blocked.contains(body)) block(&stmt);
      }
    });
  }
  return blocked;
}

Layout Cover::layout() const {
  std::vector<const ast::Stmt*> threads;
  for (const auto& function : model_.file().functions) {
    if (function->body && (function->is_spawned || function->name == "main")) {
      threads.push_back(function->body.get());
    }
  }
  return model_.layout_of(StretchCollector(blocked_statements()).inside(std::move(threads)));
}

bool Cover::learn_from(const Trial& trial) {
  if (!trial.trace || !repair::is_about_progress(trial.trace->failure->kind)) return false;
  const replay::Step* stuck = repair::last_step_of_lock_holder(*trial.trace);
  if (!stuck) return false;
  std::vector<ir::Span> places;  // Outermost first.
  for (const replay::StackFrame& frame : replay::call_stack(*trial.trace, stuck->stop.stack)) {
    places.push_back(frame.call);
  }
  places.push_back(stuck->stop.span);

  const std::vector<const ast::Stmt*> printed = obstacles_of(*trial.compilation.ast);
  for (auto place = places.rbegin(); place != places.rend(); ++place) {
    for (std::size_t i = std::min(printed.size(), obstacles_.size()); i-- > 0;) {
      const bool is_there = Stretch{printed[i], printed[i]}.holds(*place);
      if (is_there && avoided_.insert(obstacles_[i]).second) return true;
    }
  }
  return false;
}

Layout inside_of(const Model& model, const ast::Stmt& stmt) {
  return model.layout_of(StretchCollector({}).inside({&stmt}));
}

}  // namespace ainfc::placement
