#include "engine/repair/preference.hpp"

#include <algorithm>
#include <numeric>

namespace ainfc::repair {

/// Compared member by member.
struct Preference::Cost {
  std::size_t at_waits = 0;  ///< A block around a wait risks a deadlock.
  std::size_t enclosed = 0;
  std::size_t entries = 0;         ///< A guarded yield is nearer to the access that it is about.
  std::size_t leading_yields = 0;  ///< The block for a function's first yield lies in its callers.
  std::size_t runs = 0;            ///< Of neighbouring yields, which share a block.
  std::size_t lines = 0;           ///< From the yield before each point to the point.
  engine::PointSet points;

  auto operator<=>(const Cost&) const = default;
};

Preference::Preference(const ir::Program& program, Enclosure enclosure)
    : program_(program), enclosure_(std::move(enclosure)), previous_(program.points.size()) {
  std::iota(previous_.begin(), previous_.end(), ir::PointId{0});
  std::vector<ir::PointId> yields = previous_;
  std::erase_if(yields,
                [&](ir::PointId id) { return program.points[id].kind != ir::PointKind::Yield; });
  std::ranges::stable_sort(yields, {}, [&](ir::PointId id) {
    return std::pair(program.points[id].function, program.points[id].span.begin);
  });
  for (std::size_t i = 1; i < yields.size(); ++i) {
    if (program.points[yields[i - 1]].function == program.points[yields[i]].function) {
      previous_[yields[i]] = yields[i - 1];
    }
  }
}

Preference::Cost Preference::cost_of(const engine::PointSet& fix) const {
  Cost cost{.points = fix};
  for (const ir::PointId id : fix) {
    const ir::Point& point = program_.points[id];
    const bool is_first = previous_[id] == id;
    if (point.is_reserved || point.kind == ir::PointKind::WaitEnd) ++cost.at_waits;
    if (point.kind == ir::PointKind::ThreadEntry) ++cost.entries;
    if (is_first && point.is_inserted) ++cost.leading_yields;
    if (is_first || !fix.contains(previous_[id])) ++cost.runs;
    cost.lines += point.span.line - program_.points[previous_[id]].span.line;
  }
  return cost;
}

void Preference::sort(std::vector<engine::PointSet>& fixes, bool are_strong) const {
  std::vector<Cost> costs;
  costs.reserve(fixes.size());
  for (const engine::PointSet& fix : fixes) {
    costs.push_back(cost_of(fix));
    if (are_strong && enclosure_ && fixes.size() > 1) costs.back().enclosed = enclosure_(fix);
  }
  std::ranges::sort(costs);
  std::ranges::transform(costs, fixes.begin(), &Cost::points);
}

}  // namespace ainfc::repair
