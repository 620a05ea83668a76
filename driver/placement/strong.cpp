#include "driver/placement/strong.hpp"

#include <algorithm>
#include <array>

#include "driver/placement/regions.hpp"

namespace ainfc::placement {
namespace {

/// Which statements a block around a yield takes in.
enum class Company : std::uint8_t { Any, LeadingWait, NoWaits, None };

bool keeps_to(const Stretch& block, Company company) {
  return company == Company::Any ||
         std::ranges::none_of(block.statements().subspan(company == Company::LeadingWait ? 1 : 0),
                              [](const ast::StmtPtr& stmt) { return stmt->effects.can_wait; });
}

Layout exact_layout(const Model& model, const PointSet& fix, Company company) {
  std::vector<Stretch> yields;
  for (const ir::PointId id : fix) {
    yields.push_back(*rewrite::stretch_around(model.file(), model.program().points[id].span));
  }
  Layout layout = model.layout_of(yields);
  if (company == Company::None) return layout;
  const auto is_exact = [&](const Stretch& block) {
    return std::ranges::any_of(yields, [&](const Stretch& yield) { return block.holds(yield); }) &&
           std::ranges::includes(fix, model.yields_in(block)) && keeps_to(block, company);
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

}  // namespace

bool place_exact(Fitting& fitting, const PointSet& fix) {
  // A wait in a block is a deadlock if it is not over at once. A yield by itself always works.
  const bool is_placed = std::ranges::any_of(
      std::array{Company::Any, Company::LeadingWait, Company::NoWaits, Company::None},
      [&](Company company) { return fitting.adopt(exact_layout(fitting.model(), fix, company)); });
  // A neighbour may be a call that covers the yield of another block.
  if (is_placed) fitting.drop_needless_blocks();
  return is_placed;
}

bool place_lexical(Fitting& fitting, const PointSet& fix) {
  const Model& model = fitting.model();
  const auto closes_sync_yield = [&](const Stretch& block) {
    return model.holds_sync_yield(block);
  };
  std::vector<Stretch> regions =
      regions_across(model, fix, model.is_preemptive() ? Reach::Step : Reach::Neighbours);
  std::erase_if(regions, closes_sync_yield);
  Layout layout = model.layout_of(std::move(regions));
  std::erase_if(layout, closes_sync_yield);
  if (!fitting.adopt_part_of(layout)) return false;
  fitting.drop_needless_blocks();
  return true;
}

}  // namespace ainfc::placement
