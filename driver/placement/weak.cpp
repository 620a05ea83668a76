// Joshi and Lal's weak regions as `watomic` blocks, by greedy local search. Each change is kept
// only if the model still passes its check, so the result is a fix, though not always a smallest
// one.

#include "driver/placement/weak.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "driver/placement/cover.hpp"
#include "driver/placement/regions.hpp"
#include "engine/repair/switches.hpp"

namespace ainfc::placement {
namespace {

Layout fix_layout(const SourceModel& model, const repair::Fix& fix, Reach reach) {
  std::vector<Stretch> regions = regions_across(model, fix.strong, reach);
  std::ranges::copy(regions_after(model, fix.guarded, fix.strong, reach),
                    std::back_inserter(regions));
  return model.layout_of(std::move(regions));
}

Layout around_locks(const SourceModel& model, Layout layout) {
  for (Stretch& block : layout) block = with_whole_critical_sections(model, block);
  return model.layout_of(std::move(layout));
}

/// Joins the block for a guarded statement to the block right next to it: nobody would let go of a
/// lock for no statement at all. Two regions of the strong fix do stay apart.
Layout with_neighbours_joined(const SourceModel& model, const Layout& layout,
                              const PointSet& strong) {
  const auto is_region = [&](const Stretch& block) {
    return std::ranges::any_of(model.yields_in(block),
                               [&](auto id) { return strong.contains(id); });
  };
  std::vector<Stretch> joined;
  for (const Stretch& block : layout) {
    const auto between = joined.empty() ? std::span<const ast::StmtPtr>{} : joined.back().after();
    if (!between.empty() && between.front().get() == block.first &&
        !(is_region(joined.back()) && is_region(block))) {
      joined.back().last = block.last;
    } else {
      joined.push_back(block);
    }
  }
  return model.layout_of(std::move(joined));
}

void tidy_up(LayoutSearch& search, const repair::Fix& fix) {
  search.drop_needless_blocks();
  search.adopt(with_neighbours_joined(search.model(), search.placed()->layout, fix.strong));
  search.drop_needless_blocks();
}

template <class Predicate>
Layout blocks_where(Layout layout, Predicate predicate) {
  std::erase_if(layout, std::not_fn(predicate));
  return layout;
}

/// Smaller things to put in the place of a block, the boldest first.
std::vector<Layout> cuts_of(const SourceModel& model, const Stretch& block, const Layout& wanted) {
  std::vector<Layout> cuts{{}, blocks_where(wanted, [&](auto& s) { return block.holds(s); })};
  const auto statements = block.statements();
  if (statements.size() == 1) cuts.push_back(inside_of(model, *block.first));
  for (std::size_t count = statements.size() / 2; count > 0; count /= 2) {
    cuts.push_back({{statements[count].get(), block.last}});
    cuts.push_back({{block.first, statements[statements.size() - 1 - count].get()}});
  }
  return cuts;
}

/// Gives whether any block could be made smaller.
bool cut_one_block(LayoutSearch& search, const Layout& wanted, std::vector<Layout>& seen) {
  const Layout layout = search.placed()->layout;
  for (std::size_t i = layout.size(); i-- > 0;) {
    for (const Layout& cut : cuts_of(search.model(), layout[i], wanted)) {
      const Layout smaller = replaced(search.model(), layout, i, cut);
      if (std::ranges::find(seen, smaller) != seen.end() || !search.adopt(smaller)) continue;
      seen.push_back(smaller);
      return true;
    }
  }
  return false;
}

/// Cutting can leave a block that ends between a yield and its write, or inside a critical section.
void round_off(LayoutSearch& search, const Layout& wanted) {
  const SourceModel& model = search.model();
  for (std::size_t i = 0; i < search.placed()->layout.size(); ++i) {
    const Layout layout = search.placed()->layout;
    Layout whole = blocks_where(wanted, [&](const Stretch& s) { return layout[i].overlaps(s); });
    whole.push_back(layout[i]);
    search.adopt(replaced(model, layout, i, around_locks(model, whole)));
  }
}

}  // namespace

bool place_weak(LayoutSearch& search, const repair::Fix& fix) {
  const SourceModel& model = search.model();
  for (const Reach reach : {Reach::NearStep, Reach::NearStepAfterWait, Reach::Step}) {
    const Layout plain = fix_layout(model, fix, reach);
    for (const Layout& layout : {around_locks(model, plain), plain}) {
      if (search.adopt_part_of(layout) ||
          search.adopt(with_neighbours_joined(model, layout, fix.strong))) {
        tidy_up(search, fix);
        return true;
      }
    }
  }
  return false;
}

bool place_weak_widely(LayoutSearch& search, const repair::Fix& fix) {
  const SourceModel& model = search.model();
  if (!adopt_wide_blocks(search)) return false;
  search.adopt(model.likely_needed(search.placed()->layout));
  const Layout wanted = around_locks(model, fix_layout(model, fix, Reach::NearStep));
  std::vector<Layout> seen{search.placed()->layout};
  while (cut_one_block(search, wanted, seen)) {
  }
  round_off(search, wanted);
  tidy_up(search, fix);
  return true;
}

std::string why_it_fails(const Trial& trial) {
  if (!trial.trace) return "the model can no longer finish";
  const replay::Failure& failure = *trial.trace->failure;
  const replay::Step* stuck = repair::last_step_of_lock_holder(*trial.trace);
  if (!stuck || !repair::is_about_progress(failure.kind)) {
    return fmt::format("the model still fails ({})", failure.message);
  }
  return fmt::format("{} {} `{}` with the weak lock held, which keeps the others from helping it",
                     trial.trace->threads[stuck->thread].name,
                     stuck->end == replay::StepEnd::Wait ? "waits at" : "keeps passing",
                     replay::excerpt(*trial.compilation.program, stuck->stop.site));
}

}  // namespace ainfc::placement
