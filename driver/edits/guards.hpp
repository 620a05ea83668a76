#pragma once

#include <map>
#include <vector>

#include "driver/edits/critical_section.hpp"

namespace ainfc::edits {

/// Which locks the model keeps for which data, going by the accesses that hold them.
class Guards {
 public:
  explicit Guards(const Outline& outline);

  const std::vector<const SyncCall*>& held_at(const ast::Stmt& stmt) const;
  bool holds(const ast::Stmt& stmt, const Datum& lock) const;
  /// An access of the same data as `access` that does hold the lock, and writes if that only reads.
  const Access* guarded_access(const Access& access, const Datum& lock) const;
  /// How much speaks for this lock being the one for a section's data; 0 if nothing does.
  int affinity(const SyncObject& lock, Section section) const;
  /// The locks that can be named at the start of a section, the likeliest first.
  std::vector<SyncObject> likely_locks(Section section) const;

 private:
  const Outline& outline_;
  mutable std::map<const ast::Stmt*, std::vector<const SyncCall*>> held_;
  mutable std::map<const ast::Stmt*, std::vector<SyncObject>> in_scope_;
};

}  // namespace ainfc::edits
