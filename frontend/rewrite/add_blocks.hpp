#pragma once

#include <string>
#include <vector>

#include "frontend/rewrite/source_text.hpp"
#include "frontend/rewrite/stretch.hpp"

namespace ainfc::rewrite {

/// Stretches that are apart and in source order, and that blocks can be put around as they are.
using Layout = std::vector<Stretch>;

/// The smallest layout that holds each of the stretches.
Layout layout_of(const SourceText& source, std::vector<Stretch> stretches);

/// If an option has overridden the preemption pragma, this sets the pragma to match: a repair is
/// meant for that mode.
std::optional<Edit> pragma_edit(const SourceText& source);

/// The file with that edit, and a block around each stretch in the file's own style.
std::string add_blocks(const SourceText& source, const Layout& layout, ir::Atomicity atomicity);

}  // namespace ainfc::rewrite
