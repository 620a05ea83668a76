#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "ir/arithmetic.hpp"

namespace ainfc::smt {

/// An index into Terms. Equal structure gives equal indices.
using Term = std::uint32_t;

/// The constants 0 and 1 of every Terms.
inline constexpr Term kFalse = 0;
inline constexpr Term kTrue = 1;

enum class TermKind : std::uint8_t { Constant, Variable, Binary, IfThenElse };

struct Node {
  TermKind kind = TermKind::Constant;
  ir::BinaryOp op = ir::BinaryOp::Add;
  std::array<Term, 3> children{};
  std::uint32_t name = 0;  ///< Of a variable.
  /// The term's value lies in [low, high] whatever its variables are. For a constant both are it.
  std::int64_t low = 0;
  std::int64_t high = 0;
  bool is_linear = true;  ///< Linear integer arithmetic can express it, children included.

  bool is_constant() const { return kind == TermKind::Constant; }
  bool is_boolean() const { return low >= 0 && high <= 1; }
  std::size_t arity() const {
    if (kind == TermKind::IfThenElse) return 3;
    return kind == TermKind::Binary ? 2 : 0;
  }
  bool operator==(const Node&) const = default;
};

/// Builds terms over the mathematical integers, and folds what constants and ranges decide.
/// As a condition a term is true unless it is zero. Nothing here needs the solver.
class Terms {
 public:
  Terms();
  ~Terms();

  Term constant(std::int64_t value);
  /// The same name and range give the same variable. Its range needs no constraint.
  Term variable(std::uint32_t name, std::int32_t low, std::int32_t high);
  /// The exact result, which may not fit in 32 bits. It is meaningful where both operands do fit,
  /// a divisor is not zero and a shift count is in 0..31; the caller checks those.
  Term binary(ir::BinaryOp op, Term left, Term right);
  /// The same value for a caller who has ruled out that it is outside 32 bits. Its range is cut to
  /// those, so the ranges of long computations stay finite.
  Term fitted(Term term);
  Term if_then_else(Term condition, Term if_true, Term if_false);

  // These give 0 or 1.
  Term truth(Term condition);
  Term negation(Term condition);
  Term both(Term left, Term right);
  Term either(Term left, Term right);
  Term within(Term term, std::int64_t low, std::int64_t high);

  /// Valid until the next term is built.
  const Node& node(Term term) const;
  /// How many terms there are. A term's children have smaller indices than it has.
  std::size_t size() const;

 private:
  Term intern(Node node);
  Term compose(ir::BinaryOp op, Term left, Term right);
  Term sum(Term left, Term right);
  Term difference(Term left, Term right);
  Term product(Term left, Term right);
  Term bitwise(ir::BinaryOp op, Term left, Term right);
  Term equal(Term left, Term right);
  Term less(Term left, Term right);

  struct Table;
  std::unique_ptr<Table> table_;
};

}  // namespace ainfc::smt
