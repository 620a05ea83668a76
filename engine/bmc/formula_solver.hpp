#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/bmc/formula.hpp"
#include "engine/smt/solver.hpp"
#include "engine/verifier.hpp"

namespace ainfc::bmc {

/// Which executions a question is about.
struct Scope {
  const engine::Restriction* restriction = nullptr;
  std::size_t rounds = 0;
  std::optional<std::uint32_t> switches;
};

/// A formula with its solver. A scope is a set of assumptions, so all questions share both.
class FormulaSolver {
 public:
  FormulaSolver(const ir::Program& program, const Unwinding& unwinding, engine::Budget& budget);

  smt::Terms& terms() { return formula_.encoding().terms; }
  std::size_t round_count() const { return sizes_.size(); }
  /// Counts from 1.
  const Round& round(std::size_t number) const { return formula_.rounds()[number - 1]; }
  /// The formula's size when it had this many rounds.
  std::size_t size_at(std::size_t rounds) const { return rounds == 0 ? 0 : sizes_[rounds - 1]; }
  /// Adds rounds as needed. False if the formula would outgrow the limit.
  bool reach(std::size_t rounds, std::size_t size_limit);

  void limit_effort(std::uint64_t units) { solver_.limit_effort(units); }
  /// Whether the goal holds in some execution. If so, `holds` and `schedule` describe one.
  /// Throws engine::CutShort rather than guess.
  bool finds(Term goal, const Scope& scope);
  bool holds(Term condition) { return solver_.value(condition) != 0; }
  engine::Schedule schedule(std::size_t rounds);
  std::uint32_t switches_made(std::size_t rounds);

  /// One list of a Record, over the first rounds.
  template <class Entry>
  std::vector<Entry> all(std::vector<Entry> Record::* list, std::size_t rounds) const {
    std::vector<Entry> entries;
    for (std::size_t number = 1; number <= rounds; ++number) {
      const std::vector<Entry>& more = round(number).record.*list;
      entries.insert(entries.end(), more.begin(), more.end());
    }
    return entries;
  }

  /// The first entry that happens in the execution that was found last.
  template <class Item>
  std::optional<Item> first_held(const std::vector<Guarded<Item>>& entries) {
    for (const auto& [guard, item] : entries) {
      if (holds(guard)) return item;
    }
    return std::nullopt;
  }

  /// An entry that happens in some execution.
  template <class Item>
  std::optional<Item> find_entry(const std::vector<Guarded<Item>>& entries, const Scope& scope) {
    return finds(any_of(terms(), entries), scope) ? first_held(entries) : std::nullopt;
  }

  Term violation_within(std::size_t rounds);
  Term more_switches_than(std::uint32_t count, std::size_t rounds);

  std::string script(Term goal, const Scope& scope) { return solver_.script(assume(goal, scope)); }
  std::uint64_t solver_calls() const { return solver_.calls(); }

 private:
  std::vector<Term> assume(Term goal, const Scope& scope);
  Term stops_at_all(const engine::PointSet& yields, std::size_t rounds);

  engine::Budget& budget_;
  Formula formula_;
  smt::Solver solver_;
  std::vector<std::size_t> sizes_;
  bool can_grow_ = true;
};

}  // namespace ainfc::bmc
