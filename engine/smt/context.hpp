#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "engine/smt/solver.hpp"

namespace ainfc::smt {

/// One instance of the solver, and the terms that have been translated for it.
class Context {
 public:
  virtual ~Context() = default;

  /// Asserts those of the list that are new. The list only ever grows.
  virtual void require(std::span<const Term> conditions) = 0;
  virtual Satisfiable check(std::span<const Term> assumptions, double seconds,
                            std::uint64_t effort) = 0;
  /// In the last model; nothing for a variable that the solver has not seen.
  virtual std::optional<std::int64_t> value_of(Term variable) const = 0;
  /// An SMT-LIB 2 script that asserts the conditions. Only for a context that is still empty.
  virtual std::string script(std::span<const Term> conditions) = 0;

  /// Whether earlier queries have left enough behind to slow down an unrelated one.
  virtual bool is_cluttered() const = 0;
};

/// The caller owns the context. This comes from the library `ainfc_cvc5`, unless a program defines
/// it itself, as the command does to load cvc5 only when it is needed.
extern "C" Context* ainfc_new_context(const Terms& terms, bool is_linear, Workload workload);

}  // namespace ainfc::smt
