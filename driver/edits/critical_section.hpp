#pragma once

#include <vector>

#include "driver/edits/outline.hpp"
#include "frontend/rewrite/statement_editor.hpp"

namespace ainfc::edits {

/// The code from the start of one statement to the end of another, which may lie deeper.
struct Section {
  const ast::Stmt* first = nullptr;
  const ast::Stmt* last = nullptr;

  bool holds(const ast::Stmt& stmt) const {
    return first->span.begin <= stmt.span.begin && stmt.span.begin < last->span.end;
  }
  std::uint32_t size() const { return last->span.end - first->span.begin; }
  bool operator==(const Section&) const = default;
};

/// The first calls on a lock that `hold` has found needless.
struct Removed {
  const ast::Stmt* take = nullptr;
  const ast::Stmt* release = nullptr;
  bool adds_else = false;  ///< It has added a branch that only takes or releases the lock.
};

/// Makes a function hold a lock throughout a section, and everywhere else just where it did before.
/// The lock is released on every way out. This one rewriting adds a critical section, widens one,
/// or joins two.
Removed hold(const Outline& outline, const SyncObject& lock, Section section,
             rewrite::StatementEditor& editor);

/// Releases the lock just before a jump; after the value of a `return` has been worked out.
void release_before(const Outline& outline, const SyncObject& lock, const ast::Stmt& jump,
                    rewrite::StatementEditor& editor);

/// What a section does about a call that may wait, such as one that takes another lock.
enum class Waits : std::uint8_t { Split, Enclose };

/// In each function, the smallest sections that hold some statements.
std::vector<Section> sections_around(const Outline& outline,
                                     const std::set<const ast::Stmt*>& wanted,
                                     Waits waits = Waits::Split);

}  // namespace ainfc::edits
