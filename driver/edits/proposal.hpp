#pragma once

#include <string>
#include <vector>

#include "driver/edits/clues.hpp"
#include "driver/edits/critical_section.hpp"
#include "driver/edits/variant.hpp"

namespace ainfc::edits {

/// Compared member by member; the least is tried first.
struct Rank {
  std::size_t weight = 0;    ///< Two for each edit, and more for a new mutex where there are locks.
  bool is_doubtful = false;  ///< It may only hide the bug, or change what one thread computes.
  std::size_t statements = 0;
  EditKind kind = EditKind::Lock;
  int unlikeliness = 0;  ///< Of its lock.
  std::size_t width = 0;

  auto operator<=>(const Rank&) const = default;
};

struct Proposal {
  std::vector<Edit> edits;
  std::vector<rewrite::Edit> changes;
  Rank rank;
};

/// A model that fails, and the edits that have been proposed for it.
struct Case {
  const Variant& variant;
  const Outline& outline;
  const Clues& clues;
  std::vector<Proposal> proposals;

  rewrite::StatementEditor editor() const { return rewrite::StatementEditor(outline.source()); }
  std::uint32_t line(const ast::Stmt& stmt) const { return variant.original(stmt.span).line; }
  /// "line 4", or "lines 4 to 6".
  std::string lines(Section section) const;
  Edit edit(EditKind kind, const ast::Stmt& place, std::string action, std::string message) const;
  /// "writes it on line 4", of the access that conflicts most clearly with this one.
  std::string deed_of_rival(const Access& access) const;
  /// Fills in what the rank can tell by itself.
  void propose(std::vector<Edit> edits, const rewrite::StatementEditor& editor, Rank rank = {});
  /// The functions that the failing execution has run.
  std::vector<const ast::Function*> functions() const;
};

/// "read" or "written".
inline std::string_view verb_of(const Access& access) {
  return access.is_write ? "written" : "read";
}

/// The `if` statements that guard a `cond_wait` and let the code after them go on without another
/// test.
std::vector<const ast::Stmt*> waits_without_a_loop(const Outline& outline);

// Each proposes the edits of some kinds that could prevent the failure.
void propose_critical_sections(Case& failing);  ///< With the model's own locks.
void propose_new_mutexes(Case& failing);
void propose_lock_calls(Case& failing);  ///< The right lock, and missing unlocks.
void propose_wake_ups(Case& failing);    ///< `while`, broadcasts, and missing signals.
void propose_orders(Case& failing);      ///< Of two locks, or of any two statements.

}  // namespace ainfc::edits
