// SMT-LIB's `div` and `mod` are Euclidean: by a positive number they round down. That is what
// shifts and masks need; C's `/` and `%` are built from them.
#include <algorithm>
#include <cstdlib>
#include <utility>

#include "engine/smt/cvc5/theory.hpp"

namespace ainfc::smt {
namespace {

class IntegerTheory final : public Theory {
 public:
  IntegerTheory(const cvc5::Solver& solver, Declare declare)
      : solver_(solver), declare_(std::move(declare)) {}

  const char* logic() const override { return "QF_LIA"; }
  cvc5::Sort sort(Range /*range*/) const override { return solver_.getIntegerSort(); }
  cvc5::Term constant(std::int64_t value) const override { return solver_.mkInteger(value); }
  cvc5::Term convert(const Number& number, Range /*range*/) const override { return number.term; }
  std::int64_t read(const cvc5::Term& value) const override { return value.getInt64Value(); }

  cvc5::Term less(const Number& left, const Number& right) const override {
    return solver_.mkTerm(cvc5::Kind::LT, {left.term, right.term});
  }

  cvc5::Term apply(ir::BinaryOp op, const Number& left, const Number& right) const override {
    const cvc5::Term& x = left.term;
    const std::int64_t known = right.range.low;
    switch (op) {
      case ir::BinaryOp::Add: return plus(x, right.term);
      case ir::BinaryOp::Sub: return minus(x, right.term);
      case ir::BinaryOp::Mul: return times(x, known);
      case ir::BinaryOp::Div: return truncated(left, known);
      case ir::BinaryOp::Rem: return minus(x, times(truncated(left, known), known));
      case ir::BinaryOp::Shl: return times(x, power_of_two(known));
      case ir::BinaryOp::Shr: return floored(x, power_of_two(known));
      case ir::BinaryOp::BitAnd: return masked(x, known);
      case ir::BinaryOp::BitOr: return minus(plus(x, right.term), masked(x, known));
      default: return minus(plus(x, right.term), times(masked(x, known), 2));
    }
  }

 private:
  static constexpr std::int64_t kSignBit = 31;

  static std::int64_t power_of_two(std::int64_t exponent) {
    return std::int64_t{1} << std::clamp<std::int64_t>(exponent, 0, kSignBit);
  }

  cvc5::Term plus(const cvc5::Term& x, const cvc5::Term& y) const {
    return solver_.mkTerm(cvc5::Kind::ADD, {x, y});
  }
  cvc5::Term minus(const cvc5::Term& x, const cvc5::Term& y) const {
    return solver_.mkTerm(cvc5::Kind::SUB, {x, y});
  }
  cvc5::Term times(const cvc5::Term& x, std::int64_t factor) const {
    return solver_.mkTerm(cvc5::Kind::MULT, {constant(factor), x});
  }
  cvc5::Term floored(const cvc5::Term& x, std::int64_t divisor) const {
    if (!declare_) return solver_.mkTerm(cvc5::Kind::INTS_DIVISION, {x, constant(divisor)});
    cvc5::Term quotient = declare_(solver_.getIntegerSort());
    if (divisor == 0) return quotient;  // Any value will do, and none meets the assertions.
    const cvc5::Term remainder = minus(x, times(quotient, divisor));
    solver_.assertFormula(solver_.mkTerm(cvc5::Kind::GEQ, {remainder, constant(0)}));
    solver_.assertFormula(solver_.mkTerm(cvc5::Kind::LT, {remainder, constant(divisor)}));
    return quotient;
  }

  cvc5::Term truncated(const Number& x, std::int64_t divisor) const {
    const std::int64_t size = std::abs(divisor);
    cvc5::Term quotient = floored(x.term, size);
    if (x.range.low < 0) {
      const cvc5::Term rounded_up = times(floored(times(x.term, -1), size), -1);
      quotient = less(x, {constant(0)}).iteTerm(rounded_up, quotient);
    }
    return divisor < 0 ? times(quotient, -1) : quotient;
  }

  /// Adds the bits from each run of ones upward, and takes off those from each run of zeros.
  cvc5::Term masked(const cvc5::Term& x, std::int64_t mask) const {
    cvc5::Term result = (mask & 1) != 0 ? x : constant(0);
    for (std::int64_t bit = 1; bit <= kSignBit; ++bit) {
      const std::int64_t edge = ((mask >> bit) & 1) - ((mask >> (bit - 1)) & 1);
      const std::int64_t weight = power_of_two(bit);
      if (edge != 0) result = plus(result, times(floored(x, weight), edge * weight));
    }
    return result;
  }

  const cvc5::Solver& solver_;
  Declare declare_;
};

}  // namespace

std::unique_ptr<Theory> make_integer_theory(const cvc5::Solver& solver, Declare declare) {
  return std::make_unique<IntegerTheory>(solver, std::move(declare));
}

}  // namespace ainfc::smt
