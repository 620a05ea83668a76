#include "driver/repair_notes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ainfc::driver {
namespace {

namespace ast = frontend::ast;

/// The statement of the model's own assertion that a trace ends in.
const ast::Stmt* failing_test(const RepairResult& result, const replay::Trace& trace) {
  const replay::Failure& failure = *trace.failure;
  if (failure.kind != engine::ViolationKind::Assertion || failure.at.span.file != ir::kMainFile)
    return nullptr;
  return ast::statement_at(*result.compilation.ast, failure.at.span);
}

bool follows_sync_yield(const ast::Stmt& test) {
  const auto before = rewrite::Stretch{&test, &test}.before();
  return !before.empty() && before.back()->kind == ast::StmtKind::SyncYield;
}

}  // namespace

std::optional<std::string> note_on_lost_lines(const ir::Program& program,
                                              const std::vector<ir::Span>& lost) {
  if (lost.empty()) return std::nullopt;
  std::set<std::uint32_t> lines;
  for (const ir::Span& span : lost) lines.insert(span.line);
  return fmt::format(
      "with this repair, {} {} (`{}`{}) can never run, though {} in some correct executions",
      lines.size() == 1 ? "line" : "lines", fmt::join(lines, ", "),
      replay::excerpt(program, lost.front()), lost.size() == 1 ? "" : " and more",
      lines.size() == 1 ? "it did" : "they did");
}

std::optional<std::string> note_on_atomic_test(const RepairResult& result, const repair::Fix& fix,
                                               const std::vector<repair::Round>& rounds,
                                               const rewrite::Layout& layout) {
  for (const repair::Round& round : rounds) {
    const ast::Stmt* test = round.trace ? failing_test(result, *round.trace) : nullptr;
    if (test == nullptr || follows_sync_yield(*test)) continue;
    const rewrite::Stretch statement{test, test};
    const std::optional<ir::PointId> last_stop = round.trace->steps.back().from;
    const auto is_at_test = [&](ir::PointId id) {
      return id == last_stop || statement.holds(result.compilation.program->points[id].span);
    };
    const auto encloses = [&](const rewrite::Stretch& block) { return block.holds(statement); };
    if (std::ranges::none_of(fix.strong, is_at_test) && std::ranges::none_of(layout, encloses))
      continue;
    return fmt::format(
        "the failing test on line {0} is now atomic itself, which may only hide the bug; a `sync "
        "yield;` before line {0} would prevent that",
        test->span.line);
  }
  return std::nullopt;
}

}  // namespace ainfc::driver
