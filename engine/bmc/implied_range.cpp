// Interval arithmetic over the conjuncts of a guard. Each conjunct holds whenever the guard does,
// so a bound read off it holds too, and skipping a conjunct only widens the result.

#include "engine/bmc/implied_range.hpp"

#include <algorithm>
#include <vector>

#include "engine/bmc/tuning.hpp"

namespace ainfc::bmc {
namespace {

bool applies(const smt::Node& node, ir::BinaryOp op) {
  return node.kind == smt::TermKind::Binary && node.op == op;
}

void narrow_by(const smt::Terms& terms, const smt::Node& fact, smt::Term variable,
               smt::Range& range) {
  const bool is_negated = applies(fact, ir::BinaryOp::Eq) && fact.children[1] == smt::kFalse;
  const smt::Node& less = is_negated ? terms.node(fact.children[0]) : fact;
  if (!applies(less, ir::BinaryOp::Lt)) return;
  const bool is_left = less.children[0] == variable;
  const smt::Node& bound = terms.node(less.children[is_left ? 1 : 0]);
  if (!bound.is_constant() || (!is_left && less.children[1] != variable)) return;
  const std::int64_t gap = is_negated ? 0 : 1;
  if (is_left != is_negated) {
    range.high = std::min(range.high, bound.low - gap);
  } else {
    range.low = std::max(range.low, bound.low + gap);
  }
}

smt::Range variable_range(const smt::Terms& terms, smt::Term guard, smt::Term variable) {
  smt::Range range{terms.node(variable).low, terms.node(variable).high};
  std::vector<smt::Term> facts{guard};
  for (std::size_t next = 0; next < std::min(facts.size(), kMaxConjuncts); ++next) {
    const smt::Node& fact = terms.node(facts[next]);
    if (applies(fact, ir::BinaryOp::BitAnd) && terms.node(fact.children[0]).is_boolean() &&
        terms.node(fact.children[1]).is_boolean()) {
      facts.insert(facts.end(), {fact.children[0], fact.children[1]});
    } else {
      narrow_by(terms, fact, variable, range);
    }
  }
  return range;
}

std::optional<smt::Range> sum_range(const smt::Terms& terms, smt::Term guard, smt::Term sum,
                                    int depth) {
  const smt::Node& node = terms.node(sum);
  if (node.is_constant()) return smt::Range{node.low, node.high};
  if (node.kind == smt::TermKind::Variable) {
    const smt::Range range = variable_range(terms, guard, sum);
    return range.low <= range.high ? std::optional(range) : std::nullopt;
  }
  const bool is_arithmetic = applies(node, ir::BinaryOp::Add) || applies(node, ir::BinaryOp::Sub) ||
                             applies(node, ir::BinaryOp::Mul);
  if (!is_arithmetic || depth == 0) return std::nullopt;
  const auto left = sum_range(terms, guard, node.children[0], depth - 1);
  const auto right = sum_range(terms, guard, node.children[1], depth - 1);
  if (!left || !right) return std::nullopt;
  const smt::Range range = smt::result_range(node.op, *left, *right);
  return range.low >= node.low && range.high <= node.high ? std::optional(range) : std::nullopt;
}

}  // namespace

std::optional<smt::Range> implied_range(const smt::Terms& terms, smt::Term guard, smt::Term sum) {
  return sum_range(terms, guard, sum, kMaxSumDepth);
}

}  // namespace ainfc::bmc
