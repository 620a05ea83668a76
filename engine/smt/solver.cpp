#include "engine/smt/solver.hpp"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "engine/smt/context.hpp"
#include "engine/smt/range.hpp"
#include "engine/smt/walk.hpp"

namespace ainfc::smt {

struct Solver::Backend {
  Terms& terms;
  engine::Budget& budget;
  Workload workload;
  std::vector<Term> required;
  std::unique_ptr<Context> integers;
  std::unique_ptr<Context> bit_vectors;
  const Context* answered = nullptr;  ///< Holds the model of the last query.
  std::unordered_map<Term, std::int64_t> values;
  std::uint64_t effort = 0;
  std::uint64_t calls = 0;

  bool are_linear(std::span<const Term> conditions) const {
    return std::ranges::all_of(conditions, [&](Term term) { return terms.node(term).is_linear; });
  }

  std::unique_ptr<Context>& context_for(std::span<const Term> assumptions) {
    const bool is_linear = are_linear(required) && are_linear(assumptions);
    std::unique_ptr<Context>& context = is_linear ? integers : bit_vectors;
    if (!context || (workload == Workload::SmallQueries && context->is_cluttered())) {
      context.reset(ainfc_new_context(terms, is_linear, workload));
    }
    context->require(required);
    return context;
  }

  /// The children's values are known.
  std::int64_t evaluate(Term term) const {
    const Node& node = terms.node(term);
    const auto child = [&](std::size_t i) { return values.at(node.children[i]); };
    if (node.kind == TermKind::IfThenElse) return child(0) != 0 ? child(1) : child(2);
    if (node.kind == TermKind::Binary) {
      return result_range(node.op, {child(0), child(0)}, {child(1), child(1)}).low;
    }
    const std::int64_t plainest = std::clamp<std::int64_t>(0, node.low, node.high);
    if (node.is_constant() || answered == nullptr) return plainest;
    return answered->value_of(term).value_or(plainest);
  }
};

Solver::Solver(Terms& terms, engine::Budget& budget, Workload workload)
    : backend_(std::make_unique<Backend>(Backend{terms, budget, workload})) {}

Solver::~Solver() = default;

void Solver::require(Term condition) {
  if (condition != kTrue) backend_->required.push_back(condition);
}

Satisfiable Solver::check(std::span<const Term> assumptions) {
  Backend& backend = *backend_;
  backend.answered = nullptr;
  backend.values.clear();
  if (std::ranges::count(assumptions, kFalse) > 0) return Satisfiable::No;
  if (backend.required.empty() &&
      std::ranges::count(assumptions, kTrue) == std::ssize(assumptions)) {
    return Satisfiable::Yes;
  }
  if (backend.budget.exhausted()) return Satisfiable::Unknown;
  ++backend.calls;
  std::unique_ptr<Context>& context = backend.context_for(assumptions);
  const Satisfiable answer =
      context->check(assumptions, backend.budget.seconds_left(), backend.effort);
  if (answer == Satisfiable::Yes) backend.answered = context.get();
  // An instance that was interrupted is not trusted with another query.
  if (answer == Satisfiable::Unknown) context.reset();
  return answer;
}

std::int64_t Solver::value(Term term) {
  Backend& backend = *backend_;
  walk_upward(
      backend.terms, term, [&](Term part) { return backend.values.contains(part); },
      [&](Term part) { backend.values.emplace(part, backend.evaluate(part)); });
  return backend.values.at(term);
}

void Solver::limit_effort(std::uint64_t units) { backend_->effort = units; }

std::string Solver::script(std::span<const Term> assumptions) const {
  std::vector<Term> conditions = backend_->required;
  conditions.insert(conditions.end(), assumptions.begin(), assumptions.end());
  const std::unique_ptr<Context> context(
      ainfc_new_context(backend_->terms, backend_->are_linear(conditions), backend_->workload));
  return context->script(conditions);
}

std::uint64_t Solver::calls() const { return backend_->calls; }

}  // namespace ainfc::smt
