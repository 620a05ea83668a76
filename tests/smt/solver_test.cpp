#include "engine/smt/solver.hpp"

#include <gtest/gtest.h>

#include <vector>

namespace ainfc::smt {
namespace {

using ir::BinaryOp;

constexpr std::array kEdgeValues{ir::kIntMin, -7, -1, 0, 1, 6, 31, ir::kIntMax};

class SolverTest : public testing::Test {
 protected:
  Satisfiable check(const std::vector<Term>& assumptions) { return solver.check(assumptions); }
  Term is(Term term, std::int64_t value) {
    return terms.binary(BinaryOp::Eq, term, terms.constant(value));
  }

  /// That `result`, which is `op` on `a` and `b`, is what the language says.
  Term is_right(Term result, BinaryOp op, std::int32_t a, std::int32_t b) {
    const bool is_shift = op == BinaryOp::Shl || op == BinaryOp::Shr;
    const auto [value, fault] = ir::evaluate(op, a, b);
    if (fault == ir::ArithmeticFault::None) return is(result, value);
    if (fault == ir::ArithmeticFault::DivisionByZero || (is_shift && (b < 0 || b > 31))) {
      return kTrue;
    }
    return terms.negation(terms.within(result, ir::kIntMin, ir::kIntMax));
  }

  void expect_arithmetic(BinaryOp op, std::int32_t b, Term right) {
    const Term result = terms.binary(op, x, right);
    Term wrong = kFalse;
    for (const std::int32_t a : kEdgeValues) {
      wrong = terms.either(wrong, terms.both(is(x, a), terms.negation(is_right(result, op, a, b))));
      const Term folded = terms.binary(op, terms.constant(a), terms.constant(b));
      EXPECT_EQ(is_right(folded, op, a, b), kTrue);
    }
    EXPECT_EQ(check({is(right, b), wrong}), Satisfiable::No) << static_cast<int>(op) << " by " << b;
  }

  engine::Budget budget;
  Terms terms;
  Solver solver{terms, budget};
  Term x = terms.variable(0, ir::kIntMin, ir::kIntMax);
  Term y = terms.variable(1, ir::kIntMin, ir::kIntMax);
};

TEST_F(SolverTest, AgreesWithTheLanguageOnEdgeValues) {
  for (int op = 0; op <= static_cast<int>(BinaryOp::Ge); ++op) {
    for (const std::int32_t b : kEdgeValues) {
      expect_arithmetic(static_cast<BinaryOp>(op), b, terms.constant(b));
      expect_arithmetic(static_cast<BinaryOp>(op), b, y);
    }
  }
}

TEST_F(SolverTest, FactorsAProduct) {
  const Term product = terms.binary(BinaryOp::Mul, x, y);
  ASSERT_EQ(check({is(product, -391), terms.within(x, 2, 20)}), Satisfiable::Yes);
  EXPECT_EQ(solver.value(x), 17);
  EXPECT_EQ(solver.value(y), -23);
  EXPECT_EQ(solver.value(product), -391);
  EXPECT_EQ(solver.value(terms.variable(2, 5, 9)), 5);
}

TEST_F(SolverTest, KeepsAFittedRangeToItself) {
  for (const BinaryOp op : {BinaryOp::Add, BinaryOp::Mul}) {
    const Term exact = terms.binary(op, x, y);
    const Term fitted = terms.fitted(exact);
    EXPECT_EQ(terms.within(fitted, ir::kIntMin, ir::kIntMax), kTrue);
    EXPECT_EQ(check({is(fitted, 12)}), Satisfiable::Yes);
    EXPECT_EQ(check({terms.negation(terms.within(exact, ir::kIntMin, ir::kIntMax))}),
              Satisfiable::Yes);
  }
}

TEST_F(SolverTest, KeepsRequirementsThroughManyQueries) {
  solver.require(terms.within(x, 0, 499));
  for (int i = 0; i < 1000; ++i) {
    ASSERT_EQ(check({is(x, i)}), i < 500 ? Satisfiable::Yes : Satisfiable::No);
  }
}

TEST_F(SolverTest, EvaluatesVeryDeepTerms) {
  Term total = x;
  for (int i = 0; i < 200'000; ++i) total = terms.fitted(terms.binary(BinaryOp::Add, total, y));
  ASSERT_EQ(check({is(x, 5), is(y, 2)}), Satisfiable::Yes);
  EXPECT_EQ(solver.value(total), 400'005);
}

TEST_F(SolverTest, SaysUnknownWhenALimitEndsTheQuery) {
  constexpr std::int64_t kLargePrime = 2'305'843'009'213'693'951;
  const std::vector factors{is(terms.binary(BinaryOp::Mul, x, y), kLargePrime)};
  engine::Budget short_budget({.seconds = 0.3});
  EXPECT_EQ(Solver(terms, short_budget).check(factors), Satisfiable::Unknown);
  solver.limit_effort(1);
  EXPECT_EQ(check(factors), Satisfiable::Unknown);
  solver.limit_effort(0);
  EXPECT_EQ(check({is(x, 1)}), Satisfiable::Yes);
}

}  // namespace
}  // namespace ainfc::smt
