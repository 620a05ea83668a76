// A node's range is part of its identity, so a fitted term is a node of its own and what its
// maker knows stays with it. Of the comparisons, only Eq and Lt are ever stored.
#include "engine/smt/terms.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "engine/smt/range.hpp"

namespace ainfc::smt {
namespace {

using ir::BinaryOp;

Range range_of(const Node& node) { return {node.low, node.high}; }

bool is_operation(const Node& node, BinaryOp op) {
  return node.kind == TermKind::Binary && node.op == op;
}

bool is_small_constant(const Node& node) {
  return node.is_constant() && node.low >= ir::kIntMin && node.low <= ir::kIntMax;
}

/// Each edge between a run of ones and a run of zeros costs the solver one `mod`.
bool is_simple_mask(const Node& node) {
  constexpr int kMaxEdges = 2;
  return is_small_constant(node) &&
         std::popcount(static_cast<std::uint64_t>(node.low ^ (node.low >> 1))) <= kMaxEdges;
}

bool is_linear_operation(BinaryOp op, const Node& left, const Node& right) {
  switch (op) {
    case BinaryOp::Mul:
    case BinaryOp::Div:
    case BinaryOp::Rem:
    case BinaryOp::Shl:
    case BinaryOp::Shr: return is_small_constant(right);
    case BinaryOp::BitAnd:
    case BinaryOp::BitOr:
    case BinaryOp::BitXor:
      return (left.is_boolean() && right.is_boolean()) || is_simple_mask(right);
    default: return true;
  }
}

/// A term seen as `base + offset`.
struct Shifted {
  Term base = kFalse;
  std::int64_t offset = 0;
};

Shifted as_shifted(const Terms& terms, Term term) {
  const Node& node = terms.node(term);
  if (is_small_constant(node)) return {kFalse, node.low};
  if (is_operation(node, BinaryOp::Add) && is_small_constant(terms.node(node.children[1]))) {
    return {node.children[0], terms.node(node.children[1]).low};
  }
  return {term, 0};
}

/// The other operand, if `whole` applies `op` to `part`.
std::optional<Term> partner(const Node& whole, BinaryOp op, Term part) {
  if (!is_operation(whole, op)) return std::nullopt;
  if (whole.children[0] == part) return whole.children[1];
  if (whole.children[1] == part) return whole.children[0];
  return std::nullopt;
}

bool are_opposite(const Terms& terms, Term left, Term right) {
  return partner(terms.node(std::max(left, right)), BinaryOp::Eq, kFalse) == std::min(left, right);
}

/// Gives `g` for `g && c` and `g && !c`, as where the arms of an `if` meet.
std::optional<Term> common_guard(const Terms& terms, Term left, Term right) {
  const Node& node = terms.node(left);
  if (!is_operation(node, BinaryOp::BitAnd)) return std::nullopt;
  for (std::size_t side = 0; side < 2; ++side) {
    const Term guard = node.children[side];
    const auto other = partner(terms.node(right), BinaryOp::BitAnd, guard);
    if (other && terms.node(guard).is_boolean() && terms.node(*other).is_boolean() &&
        terms.node(node.children[1 - side]).is_boolean() &&
        are_opposite(terms, *other, node.children[1 - side])) {
      return guard;
    }
  }
  return std::nullopt;
}

/// Orders the operands of a commutative operation: a constant comes last.
void order_operands(const Terms& terms, Term& left, Term& right) {
  if (std::pair(terms.node(left).is_constant(), left) >
      std::pair(terms.node(right).is_constant(), right)) {
    std::swap(left, right);
  }
}

}  // namespace

struct Terms::Table {
  struct NodeHash {
    std::size_t operator()(const Node& node) const noexcept {
      constexpr std::uint64_t kMultiplier = 0x9e3779b97f4a7c15;
      std::uint64_t hash = (static_cast<std::uint64_t>(node.low) * kMultiplier) + node.name;
      hash = (hash * kMultiplier) + static_cast<std::uint64_t>(node.op);
      for (const Term child : node.children) hash = (hash * kMultiplier) + child;
      return hash;
    }
  };

  std::vector<Node> nodes;
  std::unordered_map<Node, Term, NodeHash> index;
};

Terms::Terms() : table_(std::make_unique<Table>()) {
  constant(0);
  constant(1);
}

Terms::~Terms() = default;

const Node& Terms::node(Term term) const { return table_->nodes[term]; }

std::size_t Terms::size() const { return table_->nodes.size(); }

Term Terms::intern(Node node) {
  if (node.low == node.high) node = {.low = node.low, .high = node.high};
  const auto [entry, is_new] = table_->index.try_emplace(node, static_cast<Term>(size()));
  if (is_new) table_->nodes.push_back(node);
  return entry->second;
}

Term Terms::constant(std::int64_t value) { return intern({.low = value, .high = value}); }

Term Terms::variable(std::uint32_t name, std::int32_t low, std::int32_t high) {
  return intern(
      {.kind = TermKind::Variable, .name = name, .low = low, .high = std::max(low, high)});
}

Term Terms::compose(BinaryOp op, Term left, Term right) {
  const Node& a = node(left);
  const Node& b = node(right);
  const Range range = result_range(op, range_of(a), range_of(b));
  return intern({.kind = TermKind::Binary,
                 .op = op,
                 .children = {left, right},
                 .low = range.low,
                 .high = range.high,
                 .is_linear = a.is_linear && b.is_linear && is_linear_operation(op, a, b)});
}

Term Terms::binary(BinaryOp op, Term left, Term right) {
  switch (op) {
    case BinaryOp::Add: return sum(left, right);
    case BinaryOp::Sub: return difference(left, right);
    case BinaryOp::Mul: return product(left, right);
    case BinaryOp::Div: return right == kTrue ? left : compose(op, left, right);
    case BinaryOp::Rem: return compose(op, left, right);
    case BinaryOp::Shl:
    case BinaryOp::Shr: return right == kFalse ? left : compose(op, left, right);
    case BinaryOp::BitAnd:
    case BinaryOp::BitOr:
    case BinaryOp::BitXor: return bitwise(op, left, right);
    case BinaryOp::Eq: return equal(left, right);
    case BinaryOp::Ne: return negation(equal(left, right));
    case BinaryOp::Lt: return less(left, right);
    case BinaryOp::Le: return negation(less(right, left));
    case BinaryOp::Gt: return less(right, left);
    case BinaryOp::Ge: return negation(less(left, right));
  }
  return kFalse;
}

Term Terms::sum(Term left, Term right) {
  order_operands(*this, left, right);
  if (is_small_constant(node(right))) {
    const Shifted shifted = as_shifted(*this, left);
    const std::int64_t offset = shifted.offset + node(right).low;
    return offset == 0 ? shifted.base : compose(BinaryOp::Add, shifted.base, constant(offset));
  }
  const Node& newer = node(right);
  if (is_operation(newer, BinaryOp::Sub) && newer.children[1] == left) return newer.children[0];
  return compose(BinaryOp::Add, left, right);
}

Term Terms::difference(Term left, Term right) {
  if (is_small_constant(node(right))) return sum(left, constant(-node(right).low));
  const Shifted a = as_shifted(*this, left);
  const Shifted b = as_shifted(*this, right);
  if (a.base == b.base) return constant(a.offset - b.offset);
  if (const auto rest = partner(node(left), BinaryOp::Add, right)) return *rest;
  const Node& subtrahend = node(right);
  if (is_operation(subtrahend, BinaryOp::Sub) && subtrahend.children[0] == left) {
    return subtrahend.children[1];
  }
  return compose(BinaryOp::Sub, left, right);
}

Term Terms::product(Term left, Term right) {
  order_operands(*this, left, right);
  if (node(right).is_boolean()) return if_then_else(right, left, kFalse);
  if (node(left).is_boolean()) return if_then_else(left, right, kFalse);
  return compose(BinaryOp::Mul, left, right);
}

Term Terms::bitwise(BinaryOp op, Term left, Term right) {
  if (node(left).is_boolean() && node(right).is_boolean()) {
    if (op == BinaryOp::BitAnd) return both(left, right);
    return op == BinaryOp::BitOr ? either(left, right) : negation(equal(left, right));
  }
  order_operands(*this, left, right);
  if (left == right) return op == BinaryOp::BitXor ? kFalse : left;
  if (right == kFalse) return op == BinaryOp::BitAnd ? kFalse : left;
  return compose(op, left, right);
}

Term Terms::equal(Term left, Term right) {
  const Shifted a = as_shifted(*this, left);
  const Shifted b = as_shifted(*this, right);
  if (a.base == b.base) return a.offset == b.offset ? kTrue : kFalse;
  order_operands(*this, left, right);
  if (right == kFalse) return negation(left);
  if (right == kTrue && node(left).is_boolean()) return left;
  return compose(BinaryOp::Eq, left, right);
}

Term Terms::less(Term left, Term right) {
  const Shifted a = as_shifted(*this, left);
  const Shifted b = as_shifted(*this, right);
  if (a.base == b.base) return a.offset < b.offset ? kTrue : kFalse;
  if (node(left).is_boolean() && node(right).is_boolean()) return both(negation(left), right);
  return compose(BinaryOp::Lt, left, right);
}

Term Terms::fitted(Term term) {
  Node narrowed = node(term);
  const Range range = cut_to_int(range_of(narrowed));
  narrowed.low = range.low;
  narrowed.high = range.high;
  return intern(narrowed);
}

Term Terms::if_then_else(Term condition, Term if_true, Term if_false) {
  condition = truth(condition);
  if (condition == kTrue || if_true == if_false) return if_true;
  if (condition == kFalse) return if_false;
  const Node a = node(if_true);
  const Node b = node(if_false);
  if (a.is_boolean() && b.is_boolean()) {
    if (if_false == kFalse) return both(condition, if_true);
    if (if_true == kTrue) return either(condition, if_false);
    if (if_true == kFalse) return both(negation(condition), if_false);
    if (if_false == kTrue) return either(negation(condition), if_true);
  }
  return intern({.kind = TermKind::IfThenElse,
                 .children = {condition, if_true, if_false},
                 .low = std::min(a.low, b.low),
                 .high = std::max(a.high, b.high),
                 .is_linear = node(condition).is_linear && a.is_linear && b.is_linear});
}

Term Terms::truth(Term condition) {
  return node(condition).is_boolean() ? condition : negation(negation(condition));
}

Term Terms::negation(Term condition) {
  if (condition <= kTrue) return kTrue - condition;
  const auto negated = partner(node(condition), BinaryOp::Eq, kFalse);
  if (negated && node(*negated).is_boolean()) return *negated;
  return compose(BinaryOp::Eq, condition, kFalse);
}

Term Terms::both(Term left, Term right) {
  const auto [older, newer] = std::minmax({truth(left), truth(right)});
  if (older == kTrue || older == newer) return newer;
  if (older == kFalse || are_opposite(*this, older, newer)) return kFalse;
  if (partner(node(newer), BinaryOp::BitAnd, older)) return newer;
  return compose(BinaryOp::BitAnd, older, newer);
}

Term Terms::either(Term left, Term right) {
  const auto [older, newer] = std::minmax({truth(left), truth(right)});
  if (older == kFalse || older == newer) return newer;
  if (older == kTrue || are_opposite(*this, older, newer)) return kTrue;
  if (partner(node(newer), BinaryOp::BitAnd, older)) return older;
  if (const auto guard = common_guard(*this, older, newer)) return *guard;
  return compose(BinaryOp::BitOr, older, newer);
}

Term Terms::within(Term term, std::int64_t low, std::int64_t high) {
  const Term not_below = binary(BinaryOp::Ge, term, constant(low));
  return both(not_below, binary(BinaryOp::Le, term, constant(high)));
}

}  // namespace ainfc::smt
