// `bvsdiv` and `bvsrem` truncate toward zero, as C does.
#include <algorithm>
#include <string>

#include "engine/smt/cvc5/theory.hpp"

namespace ainfc::smt {
namespace {

cvc5::Kind bit_vector_kind(ir::BinaryOp op) {
  switch (op) {
    case ir::BinaryOp::Add: return cvc5::Kind::BITVECTOR_ADD;
    case ir::BinaryOp::Sub: return cvc5::Kind::BITVECTOR_SUB;
    case ir::BinaryOp::Mul: return cvc5::Kind::BITVECTOR_MULT;
    case ir::BinaryOp::Div: return cvc5::Kind::BITVECTOR_SDIV;
    case ir::BinaryOp::Rem: return cvc5::Kind::BITVECTOR_SREM;
    case ir::BinaryOp::Shl: return cvc5::Kind::BITVECTOR_SHL;
    case ir::BinaryOp::Shr: return cvc5::Kind::BITVECTOR_ASHR;
    case ir::BinaryOp::BitAnd: return cvc5::Kind::BITVECTOR_AND;
    case ir::BinaryOp::BitOr: return cvc5::Kind::BITVECTOR_OR;
    default: return cvc5::Kind::BITVECTOR_XOR;
  }
}

class BitVectorTheory final : public Theory {
 public:
  explicit BitVectorTheory(const cvc5::Solver& solver) : solver_(solver) {}

  const char* logic() const override { return "QF_BV"; }
  cvc5::Sort sort(Range range) const override {
    return solver_.mkBitVectorSort(signed_width(range));
  }

  cvc5::Term constant(std::int64_t value) const override {
    const std::uint32_t width = signed_width({value, value});
    const std::uint64_t mask = ~std::uint64_t{0} >> (kWordBits - width);
    return solver_.mkBitVector(width, static_cast<std::uint64_t>(value) & mask);
  }

  cvc5::Term convert(const Number& number, Range range) const override {
    return resized(number.term, signed_width(range));
  }

  cvc5::Term apply(ir::BinaryOp op, const Number& left, const Number& right) const override {
    const std::uint32_t result = signed_width(result_range(op, left.range, right.range));
    const std::uint32_t width = std::max(result, common_width(left, right));
    return resized(combine(bit_vector_kind(op), left, right, width), result);
  }

  cvc5::Term less(const Number& left, const Number& right) const override {
    return combine(cvc5::Kind::BITVECTOR_SLT, left, right, common_width(left, right));
  }

  std::int64_t read(const cvc5::Term& value) const override {
    const std::string bits = value.getBitVectorValue(2);
    const std::size_t spare = kWordBits - value.getSort().getBitVectorSize();
    return static_cast<std::int64_t>(std::stoull(bits, nullptr, 2) << spare) >> spare;
  }

 private:
  static constexpr std::uint32_t kWordBits = 64;

  static std::uint32_t common_width(const Number& left, const Number& right) {
    return std::max(signed_width(left.range), signed_width(right.range));
  }

  cvc5::Term combine(cvc5::Kind kind, const Number& left, const Number& right,
                     std::uint32_t width) const {
    return solver_.mkTerm(kind, {resized(left.term, width), resized(right.term, width)});
  }

  cvc5::Term resized(const cvc5::Term& term, std::uint32_t width) const {
    const std::uint32_t present = term.getSort().getBitVectorSize();
    if (present == width) return term;
    const cvc5::Op op = present < width
                            ? solver_.mkOp(cvc5::Kind::BITVECTOR_SIGN_EXTEND, {width - present})
                            : solver_.mkOp(cvc5::Kind::BITVECTOR_EXTRACT, {width - 1, 0});
    return solver_.mkTerm(op, {term});
  }

  const cvc5::Solver& solver_;
};

}  // namespace

std::unique_ptr<Theory> make_bit_vector_theory(const cvc5::Solver& solver) {
  return std::make_unique<BitVectorTheory>(solver);
}

}  // namespace ainfc::smt
