#include "engine/explore/symbolic/caching_solver.hpp"

#include <algorithm>
#include <iterator>

#include "engine/explore/base/heuristics.hpp"
#include "engine/smt/walk.hpp"

// Constraint independence and a query cache, as in KLEE. A path condition is always satisfiable, so
// the constraints that share no unknown with a question, even indirectly, cannot change its answer.
namespace ainfc::explore {
namespace {

void merge_into(Names& names, const Names& more) {
  Names merged;
  std::ranges::set_union(names, more, std::back_inserter(merged));
  names = std::move(merged);
}

bool overlap(const Names& few, const Names& many) {
  return std::ranges::any_of(few,
                             [&](auto name) { return std::ranges::binary_search(many, name); });
}

}  // namespace

PathCondition PathCondition::decode(std::span<const Value> encoded) {
  PathCondition known;
  for (const Value value : encoded) {
    (value.is_unknown() ? known.constraints : known.names).push_back(value.index());
  }
  return known;
}

void PathCondition::encode(Values& encoded) const {
  std::ranges::transform(names, std::back_inserter(encoded), Value::count);
  std::ranges::transform(constraints, std::back_inserter(encoded), Value::unknown);
}

bool PathCondition::has(smt::Term constraint) const {
  return std::ranges::binary_search(constraints, constraint);
}

void PathCondition::add(smt::Term constraint) {
  if (has(constraint)) return;
  constraints.insert(std::ranges::lower_bound(constraints, constraint), constraint);
}

smt::Term CachingSolver::term_of(Value number) {
  return number.is_unknown() ? number.index() : terms_.constant(number.number());
}

Value CachingSolver::value_of(smt::Term term) const {
  const smt::Node& node = terms_.node(term);
  return node.low == node.high ? Value::known(static_cast<std::int32_t>(node.low))
                               : Value::unknown(term);
}

const CachingSolver::Summary& CachingSolver::summary(smt::Term term) {
  if (const auto known = summaries_.find(term); known != summaries_.end()) return known->second;
  const auto is_done = [&](smt::Term part) { return summaries_.contains(part); };
  smt::walk_upward(terms_, term, is_done, [&](smt::Term part) {
    const smt::Node& node = terms_.node(part);
    Summary made;
    if (node.kind == smt::TermKind::Variable) made = {{node.name}, {part}};
    for (const smt::Term child : std::span(node.children).first(node.arity())) {
      merge_into(made.names, summaries_[child].names);
      merge_into(made.variables, summaries_[child].variables);
      made.depth = std::max(made.depth, summaries_[child].depth + 1);
    }
    if (made.names.size() > kFewVariables) made.variables = {};
    summaries_.emplace(part, std::move(made));
  });
  return summaries_[term];
}

PathCondition CachingSolver::connected_to(const PathCondition& known, const Names& names) {
  PathCondition connected{names, {}};
  std::vector<smt::Term> rest = known.constraints;
  const auto joins = [&](smt::Term constraint) {
    if (!overlap(names_in(constraint), connected.names)) return false;
    merge_into(connected.names, names_in(constraint));
    connected.constraints.push_back(constraint);
    return true;
  };
  while (std::erase_if(rest, joins) > 0) {
  }
  std::ranges::sort(connected.constraints);
  return connected;
}

CachingSolver::Sample CachingSolver::sample(const PathCondition& known, smt::Term condition,
                                            std::optional<smt::Term> term) {
  std::vector<smt::Term> query =
      connected_to(known, names_in(term.value_or(condition))).constraints;
  query.push_back(condition);
  auto key = std::pair(std::move(query), term);
  if (const auto known = answers_.find(key); known != answers_.end()) return known->second;
  Sample answer{solver_.check(key.first)};
  budget_.check();
  if (term && answer.exists == smt::Satisfiable::Yes) answer.value = solver_.value(*term);
  return answers_[std::move(key)] = answer;
}

smt::Satisfiable CachingSolver::is_possible(const PathCondition& known, smt::Term condition) {
  return sample(known, condition, std::nullopt).exists;
}

std::optional<std::vector<std::int32_t>> CachingSolver::values_of(const PathCondition& known,
                                                                  smt::Term term) {
  std::vector<std::int32_t> values;
  std::vector<std::pair<std::int64_t, std::int64_t>> ranges{
      {terms_.node(term).low, terms_.node(term).high}};
  while (!ranges.empty()) {
    const auto [low, high] = ranges.back();
    ranges.pop_back();
    if (low > high) continue;
    const Sample found = sample(known, terms_.within(term, low, high), term);
    if (found.exists == smt::Satisfiable::Unknown) return std::nullopt;
    if (found.exists == smt::Satisfiable::No) continue;
    values.push_back(static_cast<std::int32_t>(found.value));
    ranges.insert(ranges.end(), {{low, found.value - 1}, {found.value + 1, high}});
  }
  std::ranges::sort(values);
  return values;
}

std::optional<smt::Term> CachingSolver::worth_splitting(const PathCondition& known,
                                                        smt::Term term) {
  const Summary& made = summary(term);
  if (made.depth >= kLongHistory) {
    for (const smt::Term variable : made.variables) {
      if (pinned(known, variable) == variable && has_few_values(known, variable)) return variable;
    }
  }
  const std::size_t history =
      std::max<std::size_t>(made.depth, connected_to(known, made.names).names.size());
  const bool is_narrow = terms_.node(term).high - terms_.node(term).low <= kHandful;
  const bool is_long = history >= (is_narrow ? kLongHistory / 2 : kLongHistory);
  return is_long && has_few_values(known, term) ? std::optional(term) : std::nullopt;
}

bool CachingSolver::has_few_values(const PathCondition& known, smt::Term term) {
  return terms_.node(term).high - terms_.node(term).low <= kHandful ||
         spreads_beyond(known, term, kHandful) == smt::Satisfiable::No;
}

smt::Term CachingSolver::pinned(const PathCondition& known, smt::Term term) const {
  for (const smt::Term constraint : known.constraints) {
    const smt::Node& node = terms_.node(constraint);
    if (constraint == term && node.is_boolean()) return smt::kTrue;
    const bool is_equation = node.kind == smt::TermKind::Binary && node.op == ir::BinaryOp::Eq;
    if (is_equation && node.children[0] == term && terms_.node(node.children[1]).is_constant())
      return node.children[1];
  }
  return term;
}

smt::Satisfiable CachingSolver::spreads_beyond(const PathCondition& known, smt::Term term,
                                               std::int64_t distance) {
  const Sample one = sample(known, smt::kTrue, term);
  if (one.exists != smt::Satisfiable::Yes) return smt::Satisfiable::Unknown;
  const smt::Term near = terms_.within(term, one.value - distance, one.value + distance);
  return sample(known, terms_.negation(near), term).exists;
}

}  // namespace ainfc::explore
