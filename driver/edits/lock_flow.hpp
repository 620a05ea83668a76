#pragma once

#include <map>
#include <vector>

#include "driver/edits/outline.hpp"

namespace ainfc::edits {

/// Where one function holds one lock: a forward data-flow analysis on its text. A lock goes by its
/// spelling and starts out free, which is enough to propose edits, since each is checked.
class LockFlow {
 public:
  /// The states in which control can get to a place; none if it cannot.
  enum States : std::uint8_t { kNone = 0, kFree = 1, kHeld = 2, kEither = 3 };

  LockFlow(const Outline& outline, const ast::Function& function, const SyncObject& lock);

  States before(const ast::Stmt& stmt) const { return at(before_, stmt); }
  States after(const ast::Stmt& stmt) const { return at(after_, stmt); }

 private:
  using Table = std::map<const ast::Stmt*, int>;
  struct Jumps {
    int breaks = kNone;
    int continues = kNone;
  };

  static States at(const Table& table, const ast::Stmt& stmt) {
    const auto found = table.find(&stmt);
    return found == table.end() ? kNone : static_cast<States>(found->second);
  }
  int run(const ast::Stmt& stmt, int states, Jumps& jumps);
  int run_loop(const ast::Stmt& loop, int states);

  const Outline& outline_;
  SyncObject lock_;
  Table before_;
  Table after_;
};

/// The calls that have taken the locks which a statement runs under, its callers' too.
std::vector<const SyncCall*> locks_held_at(const Outline& outline, const ast::Stmt& stmt);

}  // namespace ainfc::edits
