// A search of the control-flow graph from each point to the accesses around it. It only proposes
// blocks: none is printed unless the model with it passes a fresh check.

#include "driver/placement/regions.hpp"

#include <algorithm>
#include <optional>
#include <set>

namespace ainfc::placement {
namespace {

enum class Direction : std::uint8_t { Backward, Forward };

ir::Span hull(const std::optional<ir::Span>& a, const ir::Span& b) {
  if (!a) return b;
  return {.file = b.file, .begin = std::min(a->begin, b.begin), .end = std::max(a->end, b.end)};
}

/// A path that has been followed up to an instruction.
struct PartialPath {
  InstructionId position;
  /// What each of its stretches holds: the point or the call that leads to it, and the loops that
  /// it has gone round. A path from a guarded point has none until its first access.
  std::optional<ir::Span> anchor;
  bool has_access = false;
  std::uint32_t returns = 0;  ///< How many callers it has gone out to.

  auto operator<=>(const PartialPath&) const = default;
};

class Walk {
 public:
  Walk(const SourceModel& model, const PointSet& joined, Reach reach, std::vector<Stretch>& found,
       std::uint32_t most_returns = UINT32_MAX)
      : model_(model),
        graph_(model.graph()),
        joined_(joined),
        reach_(reach),
        found_(found),
        most_returns_(most_returns) {}

  bool was_held_back() const { return was_held_back_; }

  /// Follows each path that goes on from `start`.
  void from(const PartialPath& start, Direction direction) {
    direction_ = direction;
    advance(start);
    run();
  }

  /// Follows each path that begins with `first`.
  void starting_with(const InstructionId& first) {
    direction_ = Direction::Forward;
    pending_.push_back({first});
    run();
  }

  void add(const ir::Span& span) {
    if (const auto stretch = rewrite::stretch_around(model_.file(), span))
      found_.push_back(*stretch);
  }

 private:
  bool stays_near() const {
    return reach_ == Reach::NearStep || reach_ == Reach::NearStepAfterWait;
  }

  void run() {
    std::set<PartialPath> seen;
    while (!pending_.empty()) {
      PartialPath path = pending_.back();
      pending_.pop_back();
      if (seen.insert(path).second && visit(path)) advance(path);
    }
  }

  void advance(const PartialPath& path) {
    const bool is_forward = direction_ == Direction::Forward;
    const std::vector<InstructionId> next =
        is_forward ? graph_.successors(path.position) : graph_.predecessors(path.position);
    for (const InstructionId& position : next)
      pending_.push_back({position, path.anchor, path.has_access, path.returns});
    const bool leaves =
        is_forward ? next.empty() : path.position == InstructionId{path.position.function};
    if (leaves && !(stays_near() && path.has_access)) return_to_callers(path);
  }

  void return_to_callers(const PartialPath& path) {
    was_held_back_ |= path.returns == most_returns_;
    if (path.returns == most_returns_ || !left_.insert(path.position.function).second) return;
    for (const InstructionId& call : graph_.calls_of(path.position.function)) {
      for (const InstructionId& site : graph_.sites_of(call)) {
        advance({site, path.anchor ? std::optional(graph_.at(site).span) : std::nullopt, false,
                 path.returns + 1});
      }
    }
  }

  /// Gives whether the path goes on.
  bool visit(PartialPath& path) {
    const ir::Instruction& instruction = graph_.at(path.position);
    if (const auto* yield = std::get_if<ir::Yield>(&instruction.operation)) {
      // A guarded step that does nothing still holds back the one after it.
      if (!path.anchor && model_.program().points[yield->point].is_inserted) return true;
      const bool is_joined = joined_.contains(yield->point) && path.anchor;
      if (is_joined && !is_out_of_reach(path, instruction.span)) {
        add(hull(path.anchor, instruction.span));
      }
      return false;
    }
    if (std::holds_alternative<ir::LoopRound>(instruction.operation)) {
      if (path.anchor) path.anchor = hull(path.anchor, instruction.span);
      return !(stays_near() && path.has_access);
    }
    const Summary summary = graph_.summary(instruction);
    if (!summary.touches && !summary.yields) return true;
    return !is_out_of_reach(path, instruction.span) && visit_access(path, instruction, summary);
  }

  bool visit_access(PartialPath& path, const ir::Instruction& instruction, const Summary& summary) {
    const bool waits = summary.waits || is_in_waiting_statement(instruction.span);
    const bool can_switch = waits || summary.yields;
    if (can_switch && !path.anchor && enter_callee(instruction)) return false;
    // In a preemptive file the statement before a yield is the whole of its step.
    if (can_switch && stays_near() && !model_.is_preemptive()) {
      if (path.has_access) return false;
      if (waits && reach_ == Reach::NearStepAfterWait) return !path.anchor;
    }
    add(hull(path.anchor, instruction.span));
    if (!path.anchor) path.anchor = instruction.span;
    path.has_access = true;
    if (reach_ == Reach::Neighbours || summary.always_yields) return false;
    return !can_switch || (direction_ == Direction::Backward && !stays_near()) ||
           model_.is_preemptive();
  }

  /// A guarded step that ends inside a callee gets its block there.
  bool enter_callee(const ir::Instruction& instruction) {
    const auto* call = std::get_if<ir::Call>(&instruction.operation);
    if (!call || model_.program().functions[call->callee].span.file != ir::kMainFile) return false;
    pending_.push_back({{call->callee}});
    return true;
  }

  bool is_in_waiting_statement(const ir::Span& span) const {
    const ast::Stmt* stmt = ast::statement_at(model_.file(), span);
    return stmt && stmt->is_simple() && stmt->effects.can_wait;
  }

  /// The rest of a step runs without a switch whether a block holds it or not, so a near path
  /// follows it only to the closing brace; and it never wraps round a loop for more accesses.
  bool is_out_of_reach(const PartialPath& path, const ir::Span& span) const {
    if (!stays_near() || !path.has_access) return false;
    if (direction_ == Direction::Backward) return span.begin >= path.anchor->end;
    const auto around = rewrite::stretch_around(model_.file(), *path.anchor);
    return !around || span.end <= around->begin() || span.end > around->first->parent->span.end;
  }

  const SourceModel& model_;
  const FlowGraph& graph_;
  const PointSet& joined_;
  Reach reach_;
  std::vector<Stretch>& found_;
  std::uint32_t most_returns_;
  bool was_held_back_ = false;
  Direction direction_ = Direction::Forward;
  std::vector<PartialPath> pending_;
  std::set<ir::FunctionId> left_;
};

struct LockCall {
  bool takes = false;
  std::string_view lock;  ///< As written.
};

/// Looks through a function that does nothing but make such a call.
std::optional<LockCall> lock_use(const SourceModel& model, const ast::Stmt& stmt,
                                 bool is_wrapped = false) {
  if (stmt.kind != ast::StmtKind::Expression) return std::nullopt;
  const ast::Expr& call = *stmt.expressions.front();
  if (call.kind != ast::ExprKind::Call || !call.callee || !call.callee->body) return std::nullopt;
  if (call.callee->span.file == ir::kMainFile) {
    const auto& body = call.callee->body->children;
    return body.size() == 1 && !is_wrapped ? lock_use(model, *body.front(), true) : std::nullopt;
  }
  const std::optional<ir::LockUse>& use = call.callee->lock_use;
  if (!use) return std::nullopt;
  return LockCall{use->takes, model.source().of(call.operands[use->parameter]->span)};
}

/// The first of the statements that uses the same lock as `use`, if it does the opposite.
template <class Iterator>
const ast::Stmt* partner_of(const SourceModel& model, const LockCall& use, Iterator begin,
                            const Iterator& end) {
  for (; begin != end; ++begin) {
    const std::optional<LockCall> other = lock_use(model, **begin);
    if (other && other->lock == use.lock) return other->takes != use.takes ? begin->get() : nullptr;
  }
  return nullptr;
}

}  // namespace

std::vector<Stretch> regions_across(const SourceModel& model, const PointSet& yields, Reach reach,
                                    std::optional<std::uint32_t> most_callers) {
  std::vector<Stretch> found;
  for (const ir::PointId id : yields) {
    const ir::Point& point = model.program().points[id];
    const std::optional<InstructionId> position = model.graph().position_of(id);
    if (!position) continue;
    const auto follow = [&](Direction direction, std::uint32_t returns,
                            std::vector<Stretch>& into) {
      Walk walk(model, yields, reach, into, returns);
      walk.from({*position, point.span}, direction);
      return walk.was_held_back();
    };
    Walk(model, yields, reach, found).add(point.span);
    for (const Direction direction : {Direction::Backward, Direction::Forward}) {
      // The span of an inserted yield is that of the access after it.
      if (direction == Direction::Forward && point.is_inserted) continue;
      std::uint32_t nearest = 0;
      for (std::vector<Stretch> near;
           most_callers && follow(direction, nearest, near) && near.empty();)
        ++nearest;
      follow(direction, most_callers ? nearest + *most_callers : UINT32_MAX, found);
    }
  }
  return found;
}

std::vector<Stretch> regions_after(const SourceModel& model, const PointSet& points,
                                   const PointSet& held, Reach reach) {
  std::vector<Stretch> found;
  for (const ir::PointId id : points) {
    const ir::Point& point = model.program().points[id];
    const std::optional<InstructionId> position = model.graph().position_of(id);
    if (!position) continue;
    for (const InstructionId& site : model.graph().sites_of(*position)) {
      Walk walk(model, held, reach, found);
      const bool takes_wait =
          point.kind == ir::PointKind::WaitEnd && (reach == Reach::Step || model.is_preemptive());
      if (point.kind == ir::PointKind::ThreadEntry) {
        walk.starting_with(site);
      } else if (point.is_inserted || takes_wait) {
        const ir::Span& span = model.graph().at(site).span;
        walk.add(span);
        if (!model.is_preemptive()) walk.from({site, span, true}, Direction::Forward);
      } else {
        walk.from({site}, Direction::Forward);
      }
    }
  }
  return found;
}

Stretch with_whole_critical_sections(const SourceModel& model, Stretch stretch) {
  for (Stretch previous; previous != stretch;) {
    previous = stretch;
    for (const ast::StmtPtr& stmt : previous.statements()) {
      const std::optional<LockCall> use = lock_use(model, *stmt);
      if (!use) continue;
      const Stretch here{stmt.get(), stmt.get()};
      const auto others = use->takes ? here.after() : here.before();
      const ast::Stmt* partner = use->takes
                                     ? partner_of(model, *use, others.begin(), others.end())
                                     : partner_of(model, *use, others.rbegin(), others.rend());
      if (partner && partner->span.end > stretch.end()) stretch.last = partner;
      if (partner && partner->span.begin < stretch.begin()) stretch.first = partner;
    }
  }
  return stretch;
}

}  // namespace ainfc::placement
