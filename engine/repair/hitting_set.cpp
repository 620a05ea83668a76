// Branch and bound, with the size deepened by one until there are solutions.
//
// A set fails a clause only if it has all of `leave_one` and none of `take_one`. Adding points
// cannot undo the first, so every solution above that set has a point of `take_one`: branching on
// those loses nothing, whatever the signs. A point that has been tried is barred from the later
// branches, so each solution is found once.
#include "engine/repair/hitting_set.hpp"

#include <algorithm>
#include <boost/dynamic_bitset.hpp>

namespace ainfc::repair {
namespace {

using Bits = boost::dynamic_bitset<>;

class BranchAndBound {
 public:
  BranchAndBound(const std::vector<Clause>& clauses, const PointSet& allowed, std::size_t limit,
                 engine::Budget& budget)
      : points_(useful_points(clauses, allowed)), limit_(limit), budget_(budget) {
    for (const Clause& clause : clauses) {
      Row row{bits_of(clause.take_one), bits_of(clause.leave_one)};
      const bool always_holds = row.leave.count() < clause.leave_one.size();
      if (!always_holds) rows_.push_back(std::move(row));
    }
  }

  std::vector<PointSet> solve() {
    const Bits none(points_.size());
    Rows rows;
    for (const Row& row : rows_) rows.push_back(&row);
    for (std::size_t size = 0; solutions_.empty() && needs_more_room_; ++size) {
      needs_more_room_ = false;
      extend(rows, none, none, size);
    }
    return std::move(solutions_);
  }

 private:
  struct Row {
    Bits take;
    Bits leave;
  };
  using Rows = std::vector<const Row*>;

  struct Choice {
    Bits points;
    std::size_t count = 0;
  };

  static std::vector<ir::PointId> useful_points(const std::vector<Clause>& clauses,
                                                const PointSet& allowed) {
    PointSet useful;
    for (const Clause& clause : clauses) {
      std::ranges::copy_if(clause.take_one, std::inserter(useful, useful.end()),
                           [&](ir::PointId point) { return allowed.contains(point); });
    }
    return {useful.begin(), useful.end()};
  }

  Bits bits_of(const PointSet& set) const {
    Bits bits(points_.size());
    for (const ir::PointId point : set) {
      const auto found = std::ranges::lower_bound(points_, point);
      if (found != points_.end() && *found == point) bits.set(found - points_.begin());
    }
    return bits;
  }

  PointSet set_of(const Bits& bits) const {
    PointSet set;
    for (auto i = bits.find_first(); i != Bits::npos; i = bits.find_next(i)) set.insert(points_[i]);
    return set;
  }

  /// For each clause that `chosen` fails, the points that could still meet it; fewest first.
  static std::vector<Choice> open_choices(const Rows& untaken, const Bits& chosen,
                                          const Bits& barred) {
    std::vector<Choice> choices;
    choices.reserve(untaken.size());
    for (const Row* row : untaken) {
      if (!row->leave.is_subset_of(chosen)) continue;
      Choice& choice = choices.emplace_back(Choice{row->take});
      choice.count = (choice.points -= barred).count();
    }
    std::ranges::stable_sort(choices, {}, &Choice::count);
    return choices;
  }

  /// Choices with no point in common need a point each.
  std::size_t points_needed(const std::vector<Choice>& choices) const {
    Bits used(points_.size());
    std::size_t needed = 0;
    for (const Choice& choice : choices) {
      if (choice.points.intersects(used)) continue;
      used |= choice.points;
      ++needed;
    }
    return needed;
  }

  void extend(Rows rows, Bits chosen, Bits barred, std::size_t room) {
    budget_.check();
    std::erase_if(rows, [&](const Row* row) { return row->take.intersects(chosen); });
    const std::vector<Choice> choices = open_choices(rows, chosen, barred);
    if (choices.empty()) {
      solutions_.push_back(set_of(chosen));
      return;
    }
    const Bits& branches = choices.front().points;
    if (branches.none()) return;
    if (points_needed(choices) > room) {
      needs_more_room_ = true;
      return;
    }
    for (auto i = branches.find_first(); i != Bits::npos && solutions_.size() < limit_;
         i = branches.find_next(i)) {
      extend(rows, chosen.set(i), barred, room - 1);
      chosen.reset(i);
      barred.set(i);
    }
  }

  std::vector<ir::PointId> points_;  ///< Sorted; bit i stands for the i-th.
  std::vector<Row> rows_;
  std::size_t limit_;
  engine::Budget& budget_;
  std::vector<PointSet> solutions_;
  bool needs_more_room_ = true;
};

}  // namespace

bool Clause::is_met_by(const PointSet& fix) const {
  const auto is_taken = [&](ir::PointId point) { return fix.contains(point); };
  return std::ranges::any_of(take_one, is_taken) || !std::ranges::all_of(leave_one, is_taken);
}

std::vector<PointSet> minimum_hitting_sets(const std::vector<Clause>& clauses,
                                           const PointSet& allowed, std::size_t limit,
                                           engine::Budget& budget) {
  return BranchAndBound(clauses, allowed, limit, budget).solve();
}

}  // namespace ainfc::repair
