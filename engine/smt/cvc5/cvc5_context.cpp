#include "engine/smt/cvc5/cvc5_context.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/smt/walk.hpp"

namespace ainfc::smt {
namespace {

// A term this deep gets a name. cvc5 recurses over some terms and flattens nested sums and
// conjunctions, which takes quadratic time on a long chain.
constexpr std::uint32_t kMaxDepth = 12;

constexpr std::size_t kLinearQueriesPerContext = 200;
constexpr std::size_t kBitVectorQueriesPerContext = 8;
constexpr std::size_t kSymbolsPerContext = 100;

Range hull_of(Range a, Range b) { return {std::min(a.low, b.low), std::max(a.high, b.high)}; }

/// At least 1, since 0 means no limit.
std::string milliseconds(double seconds) {
  constexpr double kLongest = 1e12;
  return std::to_string(std::llround(std::clamp(std::ceil(seconds * 1000), 1.0, kLongest)));
}

}  // namespace

Cvc5Context::Cvc5Context(const Terms& terms, bool is_linear, Workload workload)
    : terms_(terms),
      is_linear_(is_linear),
      theory_(is_linear ? make_integer_theory(solver_) : make_bit_vector_theory(solver_)) {
  solver_.setOption("incremental", "true");
  solver_.setOption("produce-models", "true");
  // It would put the named terms back in place.
  solver_.setOption("simplification", "none");
  if (workload == Workload::OneFormula) solver_.setOption("decision", "internal");
  solver_.setLogic(theory_->logic());
}

void Cvc5Context::require(std::span<const Term> conditions) {
  for (; required_ < conditions.size(); ++required_) {
    solver_.assertFormula(condition(conditions[required_]));
  }
}

Satisfiable Cvc5Context::check(std::span<const Term> assumptions, double seconds,
                               std::uint64_t effort) {
  std::vector<cvc5::Term> conditions;
  conditions.reserve(assumptions.size());
  for (const Term assumption : assumptions) conditions.push_back(condition(assumption));
  ++queries_;
  set_limits(seconds, effort);
  const cvc5::Result result = solver_.checkSatAssuming(conditions);
  if (result.isSat()) return Satisfiable::Yes;
  return result.isUnsat() ? Satisfiable::No : Satisfiable::Unknown;
}

/// Setting an option takes a good part of a small query's time, so the limit may lag a little.
void Cvc5Context::set_limits(double seconds, std::uint64_t effort) {
  constexpr double kLag = 0.02;
  if (!seconds_ || *seconds_ - seconds > kLag) {
    seconds_ = seconds;
    solver_.setOption("tlimit-per", milliseconds(seconds));
  }
  if (std::exchange(effort_, effort) != effort) {
    solver_.setOption("reproducible-resource-limit", std::to_string(effort));
  }
}

std::optional<std::int64_t> Cvc5Context::value_of(Term variable) const {
  const auto found = translated_.find(variable);
  if (found == translated_.end()) return std::nullopt;
  const cvc5::Term value = solver_.getValue(found->second.term);
  if (value.isBooleanValue()) return value.getBooleanValue() ? 1 : 0;
  return theory_->read(value);
}

std::string Cvc5Context::script(std::span<const Term> conditions) {
  if (is_linear_) {
    theory_ =
        make_integer_theory(solver_, [this](const cvc5::Sort& sort) { return declare(sort); });
  }
  require(conditions);
  std::string text = std::string("(set-logic ") + theory_->logic() + ")\n";
  for (const cvc5::Term& symbol : declared_) {
    text += "(declare-const " + symbol.toString() + " " + symbol.getSort().toString() + ")\n";
  }
  for (const cvc5::Term& assertion : solver_.getAssertions()) {
    text += "(assert " + assertion.toString() + ")\n";
  }
  return text + "(check-sat)\n";
}

bool Cvc5Context::is_cluttered() const {
  if (!is_linear_) return queries_ >= kBitVectorQueriesPerContext;
  return queries_ >= kLinearQueriesPerContext ||
         (queries_ >= kBitVectorQueriesPerContext && declared_.size() >= kSymbolsPerContext);
}

cvc5::Term Cvc5Context::condition(Term term) {
  walk_upward(
      terms_, term, [this](Term part) { return translated_.contains(part); },
      [this](Term part) { translate(part); });
  return as_boolean(term);
}

void Cvc5Context::translate(Term term) {
  const Node& node = terms_.node(term);
  Translated result{build(term)};
  for (std::size_t i = 0; i < node.arity(); ++i) {
    result.depth = std::max(result.depth, translated_.at(node.children[i]).depth + 1);
  }
  if (result.depth >= kMaxDepth) {
    const cvc5::Term name = declare(result.term.getSort());
    solver_.assertFormula(name.eqTerm(result.term));
    result = {name};
  }
  translated_.emplace(term, std::move(result));
}

cvc5::Term Cvc5Context::build(Term term) {
  const Node& node = terms_.node(term);
  switch (node.kind) {
    case TermKind::Variable: return build_variable(node);
    case TermKind::IfThenElse: return build_choice(node);
    case TermKind::Binary: return build_binary(node);
    case TermKind::Constant: break;
  }
  return node.is_boolean() ? solver_.mkBoolean(node.low == 1) : theory_->constant(node.low);
}

/// Only variables have their range asserted: that of a fitted term holds on some paths only.
cvc5::Term Cvc5Context::build_variable(const Node& node) {
  if (node.is_boolean()) return declare(solver_.getBooleanSort());
  const Range range{node.low, node.high};
  const Number variable{declare(theory_->sort(range)), range};
  solver_.assertFormula(theory_->less(variable, literal(node.low)).notTerm());
  solver_.assertFormula(theory_->less(literal(node.high), variable).notTerm());
  return variable.term;
}

cvc5::Term Cvc5Context::build_choice(const Node& node) const {
  const auto [test, if_true, if_false] = node.children;
  if (node.is_boolean()) return as_boolean(test).iteTerm(as_boolean(if_true), as_boolean(if_false));
  const Range range{node.low, node.high};
  return as_boolean(test).iteTerm(theory_->convert(as_number(if_true), range),
                                  theory_->convert(as_number(if_false), range));
}

cvc5::Term Cvc5Context::build_binary(const Node& node) const {
  const Term left = node.children[0];
  const Term right = node.children[1];
  if (terms_.node(left).is_boolean() && terms_.node(right).is_boolean()) {
    if (node.op == ir::BinaryOp::BitAnd) return as_boolean(left).andTerm(as_boolean(right));
    if (node.op == ir::BinaryOp::BitOr) return as_boolean(left).orTerm(as_boolean(right));
    if (node.op == ir::BinaryOp::Eq) {
      return right == kFalse ? as_boolean(left).notTerm()
                             : as_boolean(left).eqTerm(as_boolean(right));
    }
  }
  const Number a = as_number(left);
  const Number b = as_number(right);
  if (node.op == ir::BinaryOp::Eq) return equal(a, b);
  if (node.op == ir::BinaryOp::Lt) return theory_->less(a, b);
  const Number result{theory_->apply(node.op, a, b), result_range(node.op, a.range, b.range)};
  if (node.is_boolean()) return equal(result, literal(0)).notTerm();
  return theory_->convert(result, {node.low, node.high});
}

cvc5::Term Cvc5Context::declare(const cvc5::Sort& sort) {
  return declared_.emplace_back(solver_.mkConst(sort, "v" + std::to_string(declared_.size())));
}

cvc5::Term Cvc5Context::as_boolean(Term term) const {
  if (terms_.node(term).is_boolean()) return translated_.at(term).term;
  return equal(as_number(term), literal(0)).notTerm();
}

Number Cvc5Context::as_number(Term term) const {
  const Node& node = terms_.node(term);
  if (node.is_constant()) return literal(node.low);
  const Range range{node.low, node.high};
  const cvc5::Term& translated = translated_.at(term).term;
  if (!node.is_boolean()) return {translated, range};
  return {
      translated.iteTerm(theory_->convert(literal(1), range), theory_->convert(literal(0), range)),
      range};
}

cvc5::Term Cvc5Context::equal(const Number& left, const Number& right) const {
  const Range range = hull_of(left.range, right.range);
  return theory_->convert(left, range).eqTerm(theory_->convert(right, range));
}

Number Cvc5Context::literal(std::int64_t value) const {
  return {theory_->constant(value), {value, value}};
}

extern "C" Context* ainfc_new_context(const Terms& terms, bool is_linear, Workload workload) {
  return new Cvc5Context(terms, is_linear, workload);
}

}  // namespace ainfc::smt
