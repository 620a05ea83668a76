#pragma once

#include <string>

#include "ir/program.hpp"

namespace ainfc::cli {

/// The statement around a span, or of a compound one its head.
struct Statement {
  ir::Span span;
  std::string text;
  bool is_in_for_header = false;  ///< The span that was asked about is.
};

Statement statement_at(const ir::Program& program, const ir::Span& span);

}  // namespace ainfc::cli
