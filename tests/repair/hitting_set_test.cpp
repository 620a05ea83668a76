#include "engine/repair/hitting_set.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace ainfc::repair {
namespace {

constexpr ir::PointId kPoints = 9;

PointSet set_of_mask(std::uint32_t mask) {
  PointSet set;
  for (ir::PointId point = 0; point < kPoints; ++point) {
    if ((mask >> point & 1) != 0) set.insert(point);
  }
  return set;
}

std::vector<PointSet> by_brute_force(const std::vector<Clause>& clauses, const PointSet& allowed) {
  std::vector<PointSet> best;
  for (std::uint32_t mask = 0; mask < 1U << kPoints; ++mask) {
    const PointSet set = set_of_mask(mask);
    const auto is_met = [&](const Clause& clause) { return clause.is_met_by(set); };
    if (!std::ranges::includes(allowed, set) || !std::ranges::all_of(clauses, is_met)) continue;
    if (!best.empty() && set.size() < best.front().size()) best.clear();
    if (best.empty() || set.size() == best.front().size()) best.push_back(set);
  }
  std::ranges::sort(best);
  return best;
}

TEST(HittingSet, FindsWhatBruteForceFinds) {
  std::mt19937 random(1);
  const auto mask = [&] { return static_cast<std::uint32_t>(random()); };
  const auto sparse = [&] {
    const std::uint32_t half = mask();
    return half & mask();
  };
  engine::Budget budget;
  int unsolvable = 0;
  for (int round = 0; round < 300; ++round) {
    std::vector<Clause> clauses(1 + round % 12);
    for (Clause& clause : clauses) {
      clause = {set_of_mask(sparse()), set_of_mask(mask() % 3 == 0 ? sparse() : 0)};
    }
    const PointSet allowed = set_of_mask(~sparse());
    std::vector<PointSet> found = minimum_hitting_sets(clauses, allowed, 1000, budget);
    std::ranges::sort(found);
    ASSERT_EQ(found, by_brute_force(clauses, allowed)) << "round " << round;
    unsolvable += found.empty() ? 1 : 0;
  }
  EXPECT_GT(unsolvable, 10);
  EXPECT_LT(unsolvable, 200);
}

TEST(HittingSet, TakesTwoPointsWhereTheOneThatHitsAllMustStayOpen) {
  engine::Budget budget;
  const std::vector<Clause> clauses{{{0, 1}}, {{0, 2}}, {.leave_one = {0}}};
  EXPECT_EQ(minimum_hitting_sets(clauses, {0, 1, 2}, 5, budget), (std::vector<PointSet>{{1, 2}}));
}

TEST(HittingSet, StopsAtTheLimit) {
  engine::Budget budget;
  const PointSet all = set_of_mask(~0U);
  EXPECT_EQ(minimum_hitting_sets({{all}}, all, 2, budget), (std::vector<PointSet>{{0}, {1}}));
}

TEST(HittingSet, MindsTheBudget) {
  const std::atomic<bool> interrupt = true;
  engine::Budget budget({.interrupt = &interrupt});
  EXPECT_THROW(minimum_hitting_sets({{{0}}}, {0}, 1, budget), engine::CutShort);
}

}  // namespace
}  // namespace ainfc::repair
