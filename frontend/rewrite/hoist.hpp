#pragma once

#include <string>
#include <vector>

#include "frontend/rewrite/source_text.hpp"
#include "frontend/rewrite/stretch.hpp"

// A new block ends the scope of what is declared in it. A variable that is needed later is
// therefore declared before the block, and only assigned inside.
namespace ainfc::rewrite {

struct Hoisting {
  std::vector<std::string> declarations;  ///< To go before the block.
  std::vector<Edit> edits;                ///< Inside the stretch.
};

/// `stretch`, lengthened to the last use of each declaration that cannot be moved before it: one
/// that would hide another name there, say.
Stretch with_scopes_closed(const SourceText& source, Stretch stretch);

/// `stretch` comes from `with_scopes_closed`. If it is `on_own_lines`, a declaration that moves as
/// a whole takes its line and its trailing comment along.
Hoisting hoist(const SourceText& source, const Stretch& stretch, bool on_own_lines);

}  // namespace ainfc::rewrite
