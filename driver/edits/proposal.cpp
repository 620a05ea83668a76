#include "driver/edits/proposal.hpp"

#include <fmt/core.h>

#include "driver/edits/tuning.hpp"

namespace ainfc::edits {

std::string Case::lines(Section section) const {
  const std::uint32_t first = line(*section.first);
  const std::uint32_t last = variant.original(section.last->closing).line;
  return last <= first ? fmt::format("line {}", first) : fmt::format("lines {} to {}", first, last);
}

Edit Case::edit(EditKind kind, const ast::Stmt& place, std::string action,
                std::string message) const {
  return {kind, variant.original(place.span), outline.function_of(place).name, std::move(action),
          std::move(message)};
}

std::string Case::deed_of_rival(const Access& access) const {
  const Access* rival = nullptr;
  for (const auto& [own, other] : clues.conflicts) {
    if (own == &access && (rival == nullptr || (other->is_write && !rival->is_write)))
      rival = other;
  }
  if (rival == nullptr || rival->stmt == access.stmt) return "runs the same code";
  return fmt::format("{} it on line {}", rival->is_write ? "writes" : "reads", line(*rival->stmt));
}

void Case::propose(std::vector<Edit> edits, const rewrite::StatementEditor& editor, Rank rank) {
  if (editor.size() == 0 || variant.edits().size() + edits.size() > kMostEdits) return;
  rank.weight += 2 * edits.size();
  if (rank.statements == 0) rank.statements = editor.size();
  rank.kind = edits.front().kind;
  proposals.push_back({std::move(edits), editor.edits(), rank});
}

std::vector<const ast::Function*> Case::functions() const {
  std::vector<const ast::Function*> run;
  for (const auto& function : outline.file().functions) {
    if (clues.executed.contains(function->body.get())) run.push_back(function.get());
  }
  return run;
}

}  // namespace ainfc::edits
