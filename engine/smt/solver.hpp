#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "engine/budget.hpp"
#include "engine/smt/terms.hpp"

namespace ainfc::smt {

enum class Satisfiable : std::uint8_t { No, Yes, Unknown };

/// One incremental cvc5 solver, started by the first query.
class Solver {
 public:
  Solver(Terms& terms, engine::Budget& budget);
  ~Solver();

  /// Holds in all later queries.
  void require(Term condition);
  /// Unknown if the budget runs out or cvc5 gives up.
  Satisfiable check(std::span<const Term> assumptions);
  /// After a Yes: the term's value in the model. A variable that the query does not mention has
  /// some value of its range, the same each time it is asked for.
  std::int64_t value(Term term);

  std::uint64_t calls() const;

 private:
  struct Backend;
  std::unique_ptr<Backend> backend_;
};

}  // namespace ainfc::smt
