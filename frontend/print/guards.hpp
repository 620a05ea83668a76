#pragma once

#include <map>
#include <string>

#include "frontend/print/draft.hpp"

namespace ainfc::frontend {

/// An unknown `const bool` for each closable yield, which says whether that yield is open.
struct Guards {
  std::map<ir::PointId, std::string> names;
  std::string declarations;
};

/// Closing a yield can hang a loop that waits, so an axiom keeps the guards of such loops true.
/// All other guards only take schedules away, which leaves the verdict as it is.
Guards make_guards(const Draft& draft);

}  // namespace ainfc::frontend
