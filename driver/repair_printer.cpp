#include "driver/repair_printer.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

#include "driver/placement/strong.hpp"
#include "driver/placement/weak.hpp"
#include "frontend/print/instrument.hpp"
#include "ir/queries.hpp"

namespace ainfc::driver {
namespace {

std::vector<ir::PointId> points_of_kind(const ir::Program& program, ir::PointKind kind) {
  const auto points =
      ir::points_where(program, [&](const ir::Point& point) { return point.kind == kind; });
  return {points.begin(), points.end()};
}

/// The same points in the model whose yields are written out. Its waits and thread entries come in
/// the same order.
engine::PointSet translated(const engine::PointSet& points, const ir::Program& original,
                            const frontend::Instrumented& written, const ir::Program& program) {
  engine::PointSet result;
  for (const ir::PointId id : points) {
    const std::vector<ir::PointId> before = points_of_kind(original, original.points[id].kind);
    const std::vector<ir::PointId> after = points_of_kind(program, original.points[id].kind);
    if (const auto place = written.yields.find(id); place != written.yields.end()) {
      std::ranges::copy_if(after, std::inserter(result, result.end()), [&](ir::PointId other) {
        const ir::Span& span = program.points[other].span;
        return span.file == ir::kMainFile && span.begin == place->second.begin;
      });
    } else if (before.size() == after.size()) {
      result.insert(after[std::ranges::lower_bound(before, id) - before.begin()]);
    }
  }
  return result;
}

std::size_t count_extra_yields(const placement::SourceModel& model, const rewrite::Layout& layout,
                               const repair::Fix& fix) {
  engine::PointSet enclosed;
  for (const rewrite::Stretch& block : layout) enclosed.merge(model.yields_in(block));
  return std::ranges::count_if(enclosed, [&](ir::PointId id) {
    return !fix.strong.contains(id) && !fix.guarded.contains(id);
  });
}

/// Gives whether the search has adopted a layout.
bool place_weak_somehow(placement::LayoutSearch& search, const repair::Fix& fix,
                        Printout& printout) {
  if (placement::place_weak(search, fix)) return true;
  if (placement::place_weak_widely(search, fix)) {
    printout.notes.emplace_back(
        "blocks around just these points fail with a real lock, so the checker has adjusted them");
    return true;
  }
  printout.reason = "no watomic blocks were found that can hold these points";
  if (const placement::Trial* failure = search.first_failure()) {
    printout.reason += ": with blocks around them, " + placement::why_it_fails(*failure);
  }
  return false;
}

}  // namespace

Printout RepairPrinter::print(const repair::Fix& fix) const {
  const bool is_cooperative = compilation_.ast->preemption == frontend::Preemption::None;
  const BlockStyle usual =
      is_cooperative && !options_.weak ? BlockStyle::Exact : BlockStyle::Lexical;
  if (options_.blocks.value_or(usual) == BlockStyle::Exact) return print_exact(fix);
  Printout printout = print_in(compilation_, fix, BlockStyle::Lexical);
  if (printout.model) return printout;
  if (options_.weak) {
    if (!is_cooperative && print_exact(fix).model) {
      printout.notes.emplace_back(
          "--blocks=exact gives a weak repair, by writing the yields out first");
    }
    return printout;
  }
  printout = print_exact(fix);
  printout.notes.emplace_back(
      "wider blocks would deadlock, hang or close a sync yield, so these are exact blocks: each "
      "yield inside one does nothing");
  return printout;
}

Printout RepairPrinter::print_exact(const repair::Fix& fix) const {
  if (compilation_.ast->preemption == frontend::Preemption::None) {
    return print_in(compilation_, fix, BlockStyle::Exact);
  }
  const frontend::Instrumented written = frontend::instrument(compilation_);
  const frontend::Compilation cooperative =
      frontend::compile(name_, written.text, {.defines = options_.compile.defines});
  if (!cooperative.program) throw std::logic_error("the instrumented model does not compile");
  repair::Fix same = fix;
  same.strong = translated(fix.strong, *compilation_.program, written, *cooperative.program);
  same.guarded = translated(fix.guarded, *compilation_.program, written, *cooperative.program);
  return print_in(cooperative, same, BlockStyle::Exact);
}

Printout RepairPrinter::print_in(const frontend::Compilation& compilation, const repair::Fix& fix,
                                 BlockStyle style) const {
  const placement::SourceModel model(compilation);
  placement::LayoutSearch search(
      model, checker_, options_.weak ? ir::Atomicity::Weak : ir::Atomicity::Strong, fix.can_finish);
  Printout printout;
  const bool is_placed = options_.weak ? place_weak_somehow(search, fix, printout)
                         : style == BlockStyle::Exact
                             ? placement::place_exact(search, fix.strong)
                             : placement::place_lexical(search, fix.strong);
  if (!is_placed) return printout;
  const placement::Placed& placed = *search.placed();
  printout.model = {placed.trial->text, style, placed.layout.size(),
                    count_extra_yields(model, placed.layout, fix)};
  printout.bound = placed.trial->bound;
  if (checker_.exhaustion() && !printout.bound) {
    printout.notes.emplace_back("a limit ended the search for blocks that can be removed");
  }
  return printout;
}

}  // namespace ainfc::driver
