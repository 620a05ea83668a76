#include "driver/placement/weak.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "driver/placement/cover.hpp"
#include "driver/placement/regions.hpp"
#include "engine/repair/switches.hpp"

namespace ainfc::placement {
namespace {

Layout fix_layout(const Model& model, const repair::Fix& fix, Reach reach) {
  std::vector<Stretch> regions = regions_across(model, fix.strong, reach);
  std::ranges::copy(regions_after(model, fix.guarded, fix.strong, reach),
                    std::back_inserter(regions));
  return model.layout_of(std::move(regions));
}

Layout around_locks(const Model& model, Layout layout) {
  for (Stretch& block : layout) block = with_whole_critical_sections(model, block);
  return model.layout_of(std::move(layout));
}

/// Joins the block for a guarded statement to the block right next to it: nobody would let go of a
/// lock for no statement at all. Two regions of the strong fix do stay apart.
Layout with_neighbours_joined(const Model& model, const Layout& layout, const PointSet& strong) {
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

void tidy_up(Fitting& fitting, const repair::Fix& fix) {
  fitting.drop_needless_blocks();
  fitting.adopt(with_neighbours_joined(fitting.model(), fitting.placed()->layout, fix.strong));
  fitting.drop_needless_blocks();
}

template <class Predicate>
Layout blocks_where(Layout layout, Predicate predicate) {
  std::erase_if(layout, std::not_fn(predicate));
  return layout;
}

/// Smaller things to put in the place of a block, the boldest first.
std::vector<Layout> cuts_of(const Model& model, const Stretch& block, const Layout& wanted) {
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
bool cut_one_block(Fitting& fitting, const Layout& wanted, std::vector<Layout>& seen) {
  const Layout layout = fitting.placed()->layout;
  for (std::size_t i = layout.size(); i-- > 0;) {
    for (const Layout& cut : cuts_of(fitting.model(), layout[i], wanted)) {
      const Layout smaller = replaced(fitting.model(), layout, i, cut);
      if (std::ranges::find(seen, smaller) != seen.end() || !fitting.adopt(smaller)) continue;
      seen.push_back(smaller);
      return true;
    }
  }
  return false;
}

/// Cutting can leave a block that ends between a yield and its write, or inside a critical section.
void round_off(Fitting& fitting, const Layout& wanted) {
  const Model& model = fitting.model();
  for (std::size_t i = 0; i < fitting.placed()->layout.size(); ++i) {
    const Layout layout = fitting.placed()->layout;
    Layout whole = blocks_where(wanted, [&](const Stretch& s) { return layout[i].overlaps(s); });
    whole.push_back(layout[i]);
    fitting.adopt(replaced(model, layout, i, around_locks(model, whole)));
  }
}

}  // namespace

bool place_weak(Fitting& fitting, const repair::Fix& fix) {
  const Model& model = fitting.model();
  for (const Reach reach : {Reach::NearStep, Reach::NearStepAfterWait, Reach::Step}) {
    const Layout plain = fix_layout(model, fix, reach);
    for (const Layout& layout : {around_locks(model, plain), plain}) {
      if (fitting.adopt_part_of(layout) ||
          fitting.adopt(with_neighbours_joined(model, layout, fix.strong))) {
        tidy_up(fitting, fix);
        return true;
      }
    }
  }
  return false;
}

bool place_weak_widely(Fitting& fitting, const repair::Fix& fix) {
  const Model& model = fitting.model();
  if (!adopt_wide_blocks(fitting)) return false;
  fitting.adopt(model.likely_needed(fitting.placed()->layout));
  const Layout wanted = around_locks(model, fix_layout(model, fix, Reach::NearStep));
  std::vector<Layout> seen{fitting.placed()->layout};
  while (cut_one_block(fitting, wanted, seen)) {
  }
  round_off(fitting, wanted);
  tidy_up(fitting, fix);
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
