#include "engine/smt/terms.hpp"

#include <gtest/gtest.h>

#include "engine/smt/range.hpp"

namespace ainfc::smt {
namespace {

using ir::BinaryOp;

std::vector<Range> small_ranges() {
  std::vector<Range> ranges;
  for (const int low : {-5, -1, 0, 1, 3}) {
    for (const int size : {0, 1, 6}) ranges.push_back({low, low + size});
  }
  return ranges;
}

bool holds_every_result(BinaryOp op, Range a, Range b) {
  const Range range = result_range(op, a, b);
  for (std::int64_t x = a.low; x <= a.high; ++x) {
    for (std::int64_t y = b.low; y <= b.high; ++y) {
      const auto [value, fault] = ir::evaluate(op, x, y);
      if (fault == ir::ArithmeticFault::None && (value < range.low || value > range.high)) {
        return false;
      }
    }
  }
  return true;
}

TEST(Ranges, HoldEveryResult) {
  for (int op = 0; op <= static_cast<int>(BinaryOp::Ge); ++op) {
    for (const Range a : small_ranges()) {
      for (const Range b : small_ranges()) {
        EXPECT_TRUE(holds_every_result(static_cast<BinaryOp>(op), a, b))
            << op << " on " << a.low << ".." << a.high << " and " << b.low << ".." << b.high;
      }
    }
  }
}

TEST(Ranges, StayOrderedWhenProductsPileUp) {
  Terms terms;
  Term power = terms.variable(0, ir::kIntMin, ir::kIntMax);
  for (int i = 0; i < 5; ++i) power = terms.binary(BinaryOp::Mul, power, power);
  EXPECT_LT(terms.node(power).low, ir::kIntMin);
  EXPECT_GT(terms.node(power).high, ir::kIntMax);
}

TEST(Terms, AreNormalised) {
  Terms terms;
  const Term x = terms.variable(0, -9, 9);
  const Term y = terms.variable(1, -9, 9);
  const auto plus = [&](Term term, int n) {
    return terms.binary(BinaryOp::Add, terms.constant(n), term);
  };
  const Term less = terms.binary(BinaryOp::Lt, x, y);
  EXPECT_EQ(plus(plus(x, 2), 3), plus(x, 5));
  EXPECT_EQ(plus(plus(x, 2), -2), x);
  EXPECT_EQ(terms.binary(BinaryOp::Sub, x, x), kFalse);
  EXPECT_EQ(terms.binary(BinaryOp::Sub, terms.binary(BinaryOp::Add, x, y), y), x);
  EXPECT_EQ(terms.binary(BinaryOp::Add, terms.binary(BinaryOp::Sub, x, y), y), x);
  EXPECT_EQ(terms.binary(BinaryOp::Ne, less, kFalse), less);
  EXPECT_EQ(terms.binary(BinaryOp::Ge, x, y), terms.negation(less));
  EXPECT_EQ(terms.either(terms.both(x, less), terms.both(x, terms.negation(less))), terms.truth(x));
  EXPECT_EQ(terms.within(plus(x, 1), -8, 10), kTrue);
}

}  // namespace
}  // namespace ainfc::smt
