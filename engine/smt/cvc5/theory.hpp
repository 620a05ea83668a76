#pragma once

#include <cvc5/cvc5.h>

#include <cstdint>
#include <functional>
#include <memory>

#include "engine/smt/range.hpp"
#include "ir/arithmetic.hpp"

namespace ainfc::smt {

/// A cvc5 term that stands for an integer of a known range.
struct Number {
  cvc5::Term term;
  Range range;
};

/// One way of writing integers for cvc5.
class Theory {
 public:
  virtual ~Theory() = default;

  virtual const char* logic() const = 0;
  virtual cvc5::Sort sort(Range range) const = 0;
  virtual cvc5::Term constant(std::int64_t value) const = 0;
  /// The number in the sort of `range`. If it lies outside, the result is arbitrary.
  virtual cvc5::Term convert(const Number& number, Range range) const = 0;
  /// For any operation but a comparison; the result has the sort of `result_range`.
  virtual cvc5::Term apply(ir::BinaryOp op, const Number& left, const Number& right) const = 0;
  virtual cvc5::Term less(const Number& left, const Number& right) const = 0;
  /// Reads a value of a model.
  virtual std::int64_t read(const cvc5::Term& value) const = 0;
};

/// Makes a new constant of a sort.
using Declare = std::function<cvc5::Term(const cvc5::Sort&)>;

/// For linear terms only. Given `declare`, it keeps to the standard's QF_LIA, which has no `div`:
/// each quotient is then a new constant, defined by assertions.
std::unique_ptr<Theory> make_integer_theory(const cvc5::Solver& solver, Declare declare = {});
/// Each term is as wide as its range needs, so nothing wraps round.
std::unique_ptr<Theory> make_bit_vector_theory(const cvc5::Solver& solver);

}  // namespace ainfc::smt
