#pragma once

#include <string>

#include "ir/program.hpp"

namespace ainfc::cli {

/// The statement around a span, or of a compound one its head.
struct Statement {
  ir::Span span;
  std::string text;
};

Statement statement_at(const ir::Program& program, const ir::Span& span);

}  // namespace ainfc::cli
