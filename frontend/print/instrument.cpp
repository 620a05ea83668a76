#include "frontend/print/instrument.hpp"

#include <algorithm>

#include "frontend/print/guards.hpp"
#include "frontend/print/statement_writer.hpp"

namespace ainfc::frontend {
namespace {

struct Replacement {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  std::string text;
};

/// Takes the pragma away, with its line if it has one to itself, and puts the guards there. Without
/// a pragma they go below the opening comment.
Replacement replace_pragma(const Draft& draft, const std::string& guards) {
  const ast::File& file = draft.file();
  if (!file.pragma) {
    const auto first = std::ranges::find_if(
        file.tokens, [](const ast::Token& token) { return token.kind != ast::TokenKind::Comment; });
    return {first->span.begin, first->span.begin, guards};
  }
  const std::string_view source = draft.source();
  const std::size_t next =
      std::min(source.find_first_not_of(" \t", file.pragma->end), source.size());
  const bool has_own_line = file.pragma->column == 1 && source.substr(next).starts_with('\n');
  return {file.pragma->begin, static_cast<std::uint32_t>(next + (has_own_line ? 1 : 0)), guards};
}

std::string marked_text(Draft& draft, const Guards& guards, const std::set<ir::PointId>& only) try {
  std::vector<Replacement> replacements;
  if (only.empty()) replacements.push_back(replace_pragma(draft, guards.declarations));
  StatementWriter writer(draft, !guards.names.empty(), only);
  for (const auto& function : draft.file().functions) {
    if (!function->body) continue;
    draft.start_function();
    replacements.push_back(
        {function->body->span.begin, function->body->span.end, writer.block(*function->body)});
  }
  for (const auto& [offset, tag] : draft.added_tags())
    replacements.push_back({offset, offset, tag});
  std::ranges::sort(replacements, {}, &Replacement::begin);
  std::string text;
  std::uint32_t position = 0;
  for (const Replacement& each : replacements) {
    text += draft.text(position, each.begin) + each.text;
    position = each.end;
  }
  return text.append(draft.source().substr(position));
} catch (const ModelError& error) {
  throw Unwritable(diagnose(Severity::Error, draft.model().sources[ir::kMainFile], error.span,
                            error.message, error.hint));
}

}  // namespace

Instrumented instrument(const Compilation& compilation, const InstrumentOptions& options) {
  Draft draft(*compilation.model);
  const Guards guards = options.guards ? make_guards(draft) : Guards();
  const std::string marked = marked_text(draft, guards, options.only);
  Instrumented result;
  std::size_t position = 0;
  for (std::size_t mark = 0; (mark = marked.find(kYieldMark, position)) != std::string::npos;) {
    result.text.append(marked, position, mark - position);
    position = marked.find(kYieldMark, mark + 1) + 1;
    const auto id =
        static_cast<ir::PointId>(std::stoul(marked.substr(mark + 1, position - mark - 2)));
    const ir::Point& point = compilation.program->points[id];
    const auto guard = guards.names.find(id);
    if (guard != guards.names.end()) result.text += "if (" + guard->second + ") { ";
    const auto begin = static_cast<std::uint32_t>(result.text.size());
    result.text += point.is_inserted ? "yield;" : draft.text(point.span);
    result.yields[id] = {begin, static_cast<std::uint32_t>(result.text.size())};
    if (guard != guards.names.end()) result.text += " }";
  }
  result.text.append(marked, position);
  return result;
}

}  // namespace ainfc::frontend
