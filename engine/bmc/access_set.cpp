#include "engine/bmc/access_set.hpp"

namespace ainfc::bmc {

void AccessSet::add(smt::Terms& terms, Cell cell, Access access, Term guard) {
  if (guard == kFalse) return;
  Condition& condition = access == Access::Read ? uses_[cell].read : uses_[cell].written;
  if (guard != condition.latest) condition = {terms.either(condition.any, guard), guard};
}

Term AccessSet::conflict(smt::Terms& terms, const AccessSet& other) const {
  Term result = kFalse;
  for (const auto& [cell, mine] : uses_) {
    const auto found = other.uses_.find(cell);
    if (found == other.uses_.end()) continue;
    const Use& theirs = found->second;
    const Term used = terms.either(theirs.read.any, theirs.written.any);
    result = terms.either(result, terms.both(mine.written.any, used));
    result = terms.either(result, terms.both(mine.read.any, theirs.written.any));
  }
  return result;
}

}  // namespace ainfc::bmc
