#include "cli/reports/statement.hpp"

#include <algorithm>

#include "engine/replay/trace.hpp"

namespace ainfc::cli {

Statement statement_at(const ir::Program& program, const ir::Span& span) {
  const std::vector<ir::StatementSpan>& all = program.files[span.file].statements;
  const auto after = std::ranges::partition_point(
      all, [&](const ir::StatementSpan& each) { return each.span.begin <= span.begin; });
  if (after == all.begin() || span.line == 0) return {span};
  const auto& [whole, for_header_end] = *std::prev(after);
  return {whole, replay::excerpt(program, whole), span.begin < for_header_end};
}

}  // namespace ainfc::cli
