#pragma once

#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/smt/context.hpp"
#include "engine/smt/cvc5/theory.hpp"

namespace ainfc::smt {

/// A term that can only be 0 or 1 becomes a Boolean.
class Cvc5Context final : public Context {
 public:
  Cvc5Context(const Terms& terms, bool is_linear, Workload workload);

  void require(std::span<const Term> conditions) override;
  Satisfiable check(std::span<const Term> assumptions, double seconds,
                    std::uint64_t effort) override;
  std::optional<std::int64_t> value_of(Term variable) const override;
  std::string script(std::span<const Term> conditions) override;
  bool is_cluttered() const override;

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
