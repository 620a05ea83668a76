#pragma once

#include <map>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "engine/explore/base/value.hpp"
#include "engine/smt/solver.hpp"

namespace ainfc::explore {

/// The names of unknown values, sorted.
using Names = std::vector<std::uint32_t>;

/// What a state knows of its unknown values. The constraints are always satisfiable.
struct PathCondition {
  Names names;                         ///< Those in use.
  std::vector<smt::Term> constraints;  ///< Sorted.

  static PathCondition decode(std::span<const Value> encoded);
  void encode(Values& encoded) const;

  bool has(smt::Term constraint) const;
  void add(smt::Term constraint);
};

/// Puts questions about a path condition to cvc5, each with only the constraints that bear on it,
/// and remembers the answers.
class CachingSolver {
 public:
  explicit CachingSolver(engine::Budget& budget) : budget_(budget), solver_(terms_, budget) {}

  smt::Terms& terms() { return terms_; }
  smt::Solver& uncached() { return solver_; }
  std::uint64_t solver_calls() const { return solver_.calls(); }

  smt::Term term_of(Value number);
  Value value_of(smt::Term term) const;
  const Names& names_in(smt::Term term) { return summary(term).names; }

  smt::Satisfiable is_possible(const PathCondition& known, smt::Term condition);
  /// Every value that the term can have, ascending; nothing if the solver cannot tell.
  std::optional<std::vector<std::int32_t>> values_of(const PathCondition& known, smt::Term term);
  /// Whether the term has a value more than `distance` from some other of its values.
  smt::Satisfiable spreads_beyond(const PathCondition& known, smt::Term term,
                                  std::int64_t distance);
  bool has_few_values(const PathCondition& known, smt::Term term);
  /// For a term with a long history: what to split by, so that an endless loop over small unknowns
  /// stays finite. That is an input that it is made of over and over, or else the term itself, if
  /// that has only a handful of values.
  std::optional<smt::Term> worth_splitting(const PathCondition& known, smt::Term term);
  /// The constant that a constraint equates the term with, or else the term.
  smt::Term pinned(const PathCondition& known, smt::Term term) const;

  /// The constraints that a chain of constraints connects to one of the names. The rest say nothing
  /// of them.
  PathCondition connected_to(const PathCondition& known, const Names& names);

 private:
  struct Summary {
    Names names;
    std::vector<smt::Term> variables;  ///< Listed only while they are few.
    std::uint32_t depth = 0;
  };

  const Summary& summary(smt::Term term);

  /// One value of the term under the constraints and the condition.
  struct Sample {
    smt::Satisfiable exists = smt::Satisfiable::Unknown;
    std::int64_t value = 0;
  };
  Sample sample(const PathCondition& known, smt::Term condition, std::optional<smt::Term> term);

  engine::Budget& budget_;
  smt::Terms terms_;
  smt::Solver solver_;
  std::unordered_map<smt::Term, Summary> summaries_;
  std::map<std::pair<std::vector<smt::Term>, std::optional<smt::Term>>, Sample> answers_;
};

}  // namespace ainfc::explore
