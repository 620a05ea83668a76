#pragma once

#include <map>
#include <memory>
#include <optional>

#include "engine/bmc/bmc.hpp"
#include "engine/bmc/formula_solver.hpp"

namespace ainfc::bmc {

enum class Goal : std::uint8_t { Violation, Finish };

/// Where a search ended.
struct Coverage {
  FormulaSolver* solver = nullptr;
  Scope scope;  ///< The goal has been looked for in all of this.
  /// The solver's last answer is an execution that reaches the goal.
  bool has_found = false;
  std::size_t size_before = 0;             ///< Of the formulas at smaller depths.
  bool has_all_rounds = false;             ///< Further rounds would add no execution.
  std::optional<engine::Bounded> cut;      ///< Some execution goes deeper.
  std::optional<engine::Bounded> gave_up;  ///< The solver did, or the budget ran out.
};

/// Adds rounds, then depth, until it finds the goal, has seen everything or has spent enough. It
/// measures that in terms and in the solver's own units, so it ends alike on every machine.
class Deepening {
 public:
  Deepening(const ir::Program& program, const engine::SearchOptions& options,
            engine::Budget& budget, Effort effort)
      : program_(program), options_(options), budget_(budget), is_brief_(effort == Effort::Brief) {}

  Coverage run(Goal goal, const engine::Restriction& restriction);
  std::uint64_t solver_calls() const;

 private:
  FormulaSolver& solver_for(std::uint32_t depth, const engine::Restriction& restriction);
  void add_rounds(Goal goal, Coverage& covered) const;
  bool prepare_next_round(const Coverage& covered) const;
  bool is_worth_deepening(const Coverage& covered, std::uint32_t depth) const;

  const ir::Program& program_;
  engine::SearchOptions options_;
  engine::Budget& budget_;
  bool is_brief_;
  /// By depth, and by whether the formula has weak guards, which make it larger.
  std::map<std::pair<std::uint32_t, bool>, std::unique_ptr<FormulaSolver>> solvers_;
};

}  // namespace ainfc::bmc
