#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "engine/budget.hpp"
#include "engine/smt/terms.hpp"

namespace ainfc::smt {

enum class Satisfiable : std::uint8_t { No, Yes, Unknown };

enum class Workload : std::uint8_t {
  SmallQueries,  ///< Mostly unrelated: cvc5 starts afresh now and then, or it would slow down.
  OneFormula,    ///< Questions about one growing formula: cvc5 keeps what it has learnt.
};

/// One incremental cvc5 solver, started by the first query.
class Solver {
 public:
  Solver(Terms& terms, engine::Budget& budget, Workload workload = Workload::SmallQueries);
  ~Solver();

  /// Holds in all later queries.
  void require(Term condition);
  /// Unknown if the budget runs out or cvc5 gives up.
  Satisfiable check(std::span<const Term> assumptions);
  /// After a Yes: the term's value in the model. A variable that the query does not mention has
  /// some value of its range, the same each time it is asked for.
  std::int64_t value(Term term);

  /// Makes each later query give up after this many of cvc5's resource units, which unlike seconds
  /// are the same on every run. 0 is no limit.
  void limit_effort(std::uint64_t units);
  /// The query as an SMT-LIB 2 script.
  std::string script(std::span<const Term> assumptions) const;

  std::uint64_t calls() const;

 private:
  struct Backend;
  std::unique_ptr<Backend> backend_;
};

}  // namespace ainfc::smt
