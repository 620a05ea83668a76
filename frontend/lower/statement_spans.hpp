#pragma once

#include "frontend/ast/ast.hpp"

namespace ainfc::frontend {

/// Divides a file into the pieces that reports quote. They follow the lines as they are written.
std::vector<ir::StatementSpan> statement_spans(const ast::File& file, std::string_view text);

}  // namespace ainfc::frontend
