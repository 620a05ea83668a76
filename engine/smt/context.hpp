#pragma once

#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/smt/solver.hpp"
#include "engine/smt/theory.hpp"

namespace ainfc::smt {

/// One cvc5 instance, and the terms that have been translated for it. A term that can only be 0
/// or 1 becomes a Boolean.
class Context {
 public:
  Context(const Terms& terms, bool is_linear, Workload workload);

  /// Asserts those of the list that are new. The list only ever grows.
  void require(std::span<const Term> conditions);
  Satisfiable check(std::span<const Term> assumptions, engine::Budget& budget,
                    std::uint64_t effort);
  /// In the last model; nothing for a variable that cvc5 has not seen.
  std::optional<std::int64_t> value_of(Term variable) const;
  /// An SMT-LIB 2 script that asserts the conditions. Only for a context that is still empty.
  std::string script(std::span<const Term> conditions);

  /// Whether earlier queries have left enough behind to slow down an unrelated one.
  bool is_cluttered() const;

 private:
  struct Translated {
    cvc5::Term term;
    std::uint32_t depth = 0;
  };

  void set_limits(double seconds, std::uint64_t effort);
  cvc5::Term condition(Term term);
  void translate(Term term);
  cvc5::Term build(Term term);
  cvc5::Term build_variable(const Node& node);
  cvc5::Term build_choice(const Node& node) const;
  cvc5::Term build_binary(const Node& node) const;
  cvc5::Term declare(const cvc5::Sort& sort);

  cvc5::Term as_boolean(Term term) const;
  Number as_number(Term term) const;
  cvc5::Term equal(const Number& left, const Number& right) const;
  Number literal(std::int64_t value) const;

  const Terms& terms_;
  bool is_linear_;
  cvc5::Solver solver_;
  std::unique_ptr<Theory> theory_;
  std::unordered_map<Term, Translated> translated_;
  std::vector<cvc5::Term> declared_;
  std::size_t required_ = 0;
  std::size_t queries_ = 0;
  std::optional<double> seconds_;
  std::uint64_t effort_ = 0;
};

}  // namespace ainfc::smt
