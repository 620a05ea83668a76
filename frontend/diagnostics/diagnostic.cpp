#include "frontend/diagnostics/diagnostic.hpp"

#include <algorithm>

#include "frontend/text/text.hpp"

namespace ainfc::frontend {

Diagnostic diagnose(Severity severity, const ir::SourceFile& file, const ir::Span& span,
                    std::string message, std::string hint) {
  Diagnostic result{severity, file.name, span.line, span.column};
  result.message = std::move(message);
  result.hint = std::move(hint);
  if (span.line == 0) return result;
  const std::string_view text = file.text;
  const std::size_t begin = text.substr(0, span.begin).rfind('\n') + 1;
  const std::size_t end = std::min(text.find('\n', span.begin), text.size());
  result.source_line = text.substr(begin, end - begin);
  result.length = std::max(1U, count_characters(text_of(text.substr(0, end), span)));
  return result;
}

bool has_errors(const std::vector<Diagnostic>& diagnostics) {
  return std::ranges::any_of(diagnostics, [](const Diagnostic& diagnostic) {
    return diagnostic.severity == Severity::Error;
  });
}

}  // namespace ainfc::frontend
