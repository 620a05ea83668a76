// Each choice is written as a linear combination of terms, and the part that all share is factored
// out. Terms are unbounded integers, so regrouping a sum keeps its value. Giving up leaves a plain
// if-then-else.

#include "engine/bmc/sums.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <optional>

#include "engine/bmc/implied_range.hpp"
#include "engine/bmc/tuning.hpp"

namespace ainfc::bmc {
namespace {

/// Terms with their weights. A constant counts as so many times the term 1.
using WeightedSum = std::map<Term, std::int64_t>;

struct Parts {
  WeightedSum common;
  std::vector<WeightedSum> rests;  ///< One for each choice.
};

bool is_sum(const smt::Node& node) {
  return node.kind == smt::TermKind::Binary &&
         (node.op == ir::BinaryOp::Add || node.op == ir::BinaryOp::Sub);
}

/// Takes the newest terms apart first, so that a shared sum is found as a whole.
class Splitter {
 public:
  Splitter(const smt::Terms& terms, std::span<const Guarded<Term>> choices) : terms_(terms) {
    parts_.rests.resize(choices.size());
    for (std::size_t i = 0; i < choices.size(); ++i) add(i, choices[i].item, 1);
  }

  std::optional<Parts> split() {
    for (int expansions = 0; !pending_.empty();) {
      const auto [term, weights] = *pending_.rbegin();
      pending_.erase(term);
      if (std::ranges::count(weights, weights.front()) == std::ssize(weights)) {
        if (weights.front() != 0) parts_.common[term] = weights.front();
        continue;
      }
      if (is_sum(terms_.node(term)) && ++expansions > kMaxExpansions) return std::nullopt;
      for (std::size_t i = 0; i < weights.size(); ++i) {
        if (std::abs(weights[i]) > kMaxWeight) return std::nullopt;
        if (weights[i] != 0) take_apart(i, term, weights[i]);
      }
    }
    return parts_.common.empty() ? std::nullopt : std::optional(parts_);
  }

 private:
  void take_apart(std::size_t choice, Term term, std::int64_t weight) {
    const smt::Node& node = terms_.node(term);
    if (!is_sum(node)) {
      parts_.rests[choice][term] = weight;
      return;
    }
    add(choice, node.children[0], weight);
    add(choice, node.children[1], node.op == ir::BinaryOp::Add ? weight : -weight);
  }

  void add(std::size_t choice, Term term, std::int64_t weight) {
    if (terms_.node(term).is_constant()) {
      parts_.rests[choice][kTrue] += weight * terms_.node(term).low;
    } else {
      pending_.try_emplace(term, parts_.rests.size()).first->second[choice] += weight;
    }
  }

  const smt::Terms& terms_;
  std::map<Term, std::vector<std::int64_t>> pending_;
  Parts parts_;
};

Term add_up(smt::Terms& terms, const WeightedSum& sum, std::int64_t sign) {
  Term total = kFalse;
  for (const auto& [term, weight] : sum) {
    const Term part = terms.binary(ir::BinaryOp::Mul, term, terms.constant(weight * sign));
    total = terms.binary(ir::BinaryOp::Add, total, part);
  }
  return total;
}

/// A gain and a loss of the same amount have to become the same term.
std::int64_t leading_sign(const std::vector<WeightedSum>& sums) {
  for (const WeightedSum& sum : sums) {
    if (!sum.empty()) return sum.rbegin()->second < 0 ? -1 : 1;
  }
  return 1;
}

Term chain(smt::Terms& terms, std::span<const Guarded<Term>> choices, Term otherwise) {
  for (const auto& [guard, term] : choices) otherwise = terms.if_then_else(guard, term, otherwise);
  return otherwise;
}

std::optional<smt::Range> implied_hull(const smt::Terms& terms,
                                       std::span<const Guarded<Term>> choices) {
  std::optional<smt::Range> hull;
  for (const auto& [guard, term] : choices) {
    const auto range = implied_range(terms, guard, term);
    if (!range) return std::nullopt;
    hull = hull ? smt::Range{std::min(hull->low, range->low), std::max(hull->high, range->high)}
                : *range;
  }
  return hull;
}

/// A lemma has to hold even where no guard does, so then the choice falls on a constant.
Term choose(smt::Terms& terms, std::span<const Guarded<Term>> choices, std::vector<Term>& lemmas) {
  const Term plain = chain(terms, choices.subspan(1), choices.front().item);
  const auto hull = implied_hull(terms, choices);
  if (!hull || !terms.node(plain).is_linear ||
      terms.within(plain, hull->low, hull->high) == kTrue) {
    return plain;
  }
  const Term bounded =
      chain(terms, choices, terms.constant(std::clamp<std::int64_t>(0, hull->low, hull->high)));
  lemmas.push_back(terms.within(bounded, hull->low, hull->high));
  return bounded;
}

}  // namespace

Term choose_sum(smt::Terms& terms, std::span<const Guarded<Term>> choices,
                std::vector<Term>& lemmas) {
  const std::optional<Parts> parts = Splitter(terms, choices).split();
  if (!parts) return choose(terms, choices, lemmas);
  const std::int64_t sign = leading_sign(parts->rests);
  std::vector<Guarded<Term>> rests;
  rests.reserve(choices.size());
  for (std::size_t i = 0; i < choices.size(); ++i) {
    rests.push_back({choices[i].guard, add_up(terms, parts->rests[i], sign)});
  }
  const Term rest = choose(terms, rests, lemmas);
  const ir::BinaryOp op = sign < 0 ? ir::BinaryOp::Sub : ir::BinaryOp::Add;
  return terms.fitted(terms.binary(op, add_up(terms, parts->common, 1), rest));
}

}  // namespace ainfc::bmc
