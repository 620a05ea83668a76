// Joshi and Lal's atomic regions as `satomic` blocks. A block around a yield alone closes just that
// yield, so an exact layout always exists. Wider ones read better, and are taken if they pass their
// check.

#include "driver/placement/strong.hpp"

#include <algorithm>
#include <array>

#include "driver/placement/regions.hpp"

namespace ainfc::placement {
namespace {

/// Which statements a block around a yield takes in.
enum class WaitPolicy : std::uint8_t { Any, LeadingWait, NoWaits, YieldOnly };

bool keeps_to(const Stretch& block, WaitPolicy policy) {
  return policy == WaitPolicy::Any ||
         std::ranges::none_of(block.statements().subspan(policy == WaitPolicy::LeadingWait ? 1 : 0),
                              [](const ast::StmtPtr& stmt) { return stmt->effects.can_wait; });
}

Layout exact_layout(const SourceModel& model, const PointSet& fix, WaitPolicy policy) {
  std::vector<Stretch> yields;
  for (const ir::PointId id : fix) {
    yields.push_back(*rewrite::stretch_around(model.file(), model.program().points[id].span));
  }
  Layout layout = model.layout_of(yields);
  if (policy == WaitPolicy::YieldOnly) return layout;
  const auto is_exact = [&](const Stretch& block) {
    return std::ranges::any_of(yields, [&](const Stretch& yield) { return block.holds(yield); }) &&
           std::ranges::includes(fix, model.yields_in(block)) && keeps_to(block, policy) &&
           (!model.is_preemptive() || block.first->parent->is_cooperative());
  };
  for (const Stretch& region : regions_across(model, fix, Reach::Neighbours)) {
    Layout wider = layout;
    wider.push_back(region);
    wider = model.layout_of(std::move(wider));
    if (is_exact(*std::ranges::find_if(wider, [&](const Stretch& s) { return s.holds(region); }))) {
      layout = std::move(wider);
    }
  }
  return layout;
}

Layout lexical_layout(const SourceModel& model, const PointSet& fix,
                      std::optional<std::uint32_t> most_callers) {
  const auto closes_sync_yield = [&](const Stretch& block) {
    return model.holds_sync_yield(block);
  };
  const Reach reach = model.is_preemptive() ? Reach::Step : Reach::Neighbours;
  std::vector<Stretch> regions = regions_across(model, fix, reach, most_callers);
  std::erase_if(regions, closes_sync_yield);
  Layout layout = model.layout_of(std::move(regions));
  std::erase_if(layout, closes_sync_yield);
  return layout;
}

}  // namespace

bool place_exact(LayoutSearch& search, const PointSet& fix) {
  // A wait in a block is a deadlock if it is not over at once. A yield by itself always works.
  const bool is_placed = std::ranges::any_of(
      std::array{WaitPolicy::Any, WaitPolicy::LeadingWait, WaitPolicy::NoWaits,
                 WaitPolicy::YieldOnly},
      [&](WaitPolicy policy) { return search.adopt(exact_layout(search.model(), fix, policy)); });
  // A neighbour may be a call that covers the yield of another block.
  if (is_placed) search.drop_needless_blocks();
  return is_placed;
}

bool place_lexical(LayoutSearch& search, const PointSet& fix) {
  // A check that fails is quick, so the blocks stay near until they have to go further out.
  using Callers = std::optional<std::uint32_t>;
  for (const Callers most_callers : {Callers(0), Callers(1), Callers()}) {
    if (!search.adopt_part_of(lexical_layout(search.model(), fix, most_callers))) continue;
    search.drop_needless_blocks();
    return true;
  }
  return false;
}

std::size_t least_enclosed(const SourceModel& model, const PointSet& fix) {
  PointSet enclosed = fix;
  for (const Stretch& block : lexical_layout(model, fix, 0)) enclosed.merge(model.yields_in(block));
  return enclosed.size();
}

}  // namespace ainfc::placement
