#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/budget.hpp"
#include "frontend/compile.hpp"

namespace ainfc::placement {

/// Finds the statements that a repair keeps from ever running, though a passing execution of the
/// original model ran them. A shop that can never be full has no bug, but is no repair either.
///
/// That a statement is out of reach is exact: it gets an assertion that cannot fail, and the
/// verifier lists those that no execution reaches. That the original ran it is seen in random
/// executions, so a statement that it runs only rarely may be overlooked.
class LostLines {
 public:
  /// `original` must have a program, and outlive this.
  explicit LostLines(const frontend::Compilation& original) : original_(original) {}

  /// The program of a printed model, with those assertions.
  static ir::Program with_probes(const frontend::Compilation& printed);
  /// The statements in the original, given the verdict on `with_probes(printed)`.
  std::vector<ir::Span> find(const frontend::Compilation& printed, const engine::Verified& verified,
                             engine::Budget& budget);

 private:
  const frontend::Compilation& original_;
  std::optional<std::set<ir::Span>> reached_;  ///< The spans of instructions; sampled on demand.
};

}  // namespace ainfc::placement
