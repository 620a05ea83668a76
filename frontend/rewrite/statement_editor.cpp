#include "frontend/rewrite/statement_editor.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace ainfc::rewrite {

StatementEditor::Changes& StatementEditor::changes_of(const ast::Stmt& stmt) {
  ++size_;
  Changes& changes = changes_[{stmt.span.end, stmt.span.end - stmt.span.begin}];
  changes.stmt = &stmt;
  return changes;
}

void StatementEditor::insert_before(const ast::Stmt& stmt, std::string code) {
  changes_of(stmt).before.push_back(std::move(code));
}

void StatementEditor::insert_after(const ast::Stmt& stmt, std::string code) {
  changes_of(stmt).after.push_back(std::move(code));
}

void StatementEditor::insert_first(const ast::Stmt& body, std::string code) {
  if (body.kind != ast::StmtKind::Block) return insert_before(body, std::move(code));
  if (!body.children.empty()) return insert_before(*body.children.front(), std::move(code));
  change({body.span.begin + 1, body.span.begin + 1, fmt::format(" {} ", code)});
}

void StatementEditor::insert_last(const ast::Stmt& body, std::string code) {
  if (body.kind != ast::StmtKind::Block) return insert_after(body, std::move(code));
  if (body.children.empty()) return insert_first(body, std::move(code));
  insert_after(*body.children.back(), std::move(code));
}

void StatementEditor::add_else(const ast::Stmt& stmt, std::string code) {
  changes_of(stmt).otherwise = std::move(code);
}

void StatementEditor::remove(const ast::Stmt& stmt) { replace(stmt, ""); }

void StatementEditor::replace(const ast::Stmt& stmt, std::string code) {
  changes_of(stmt).replacement = std::move(code);
}

void StatementEditor::exchange(const ast::Stmt& first, const ast::Stmt& second) {
  std::uint32_t first_end = first.span.end;
  std::uint32_t second_end = second.span.end;
  const auto first_line_end = source_.end_of_line_after(first_end);
  const auto second_line_end = source_.end_of_line_after(second_end);
  if (first_line_end && second_line_end) {
    first_end = *first_line_end;
    second_end = *second_line_end;
  }
  change(
      {first.span.begin, first_end, std::string(source_.between(second.span.begin, second_end))});
  change(
      {second.span.begin, second_end, std::string(source_.between(first.span.begin, first_end))});
}

std::string StatementEditor::indent_step(const ast::Stmt& stmt) const {
  const std::string_view inner = source_.indentation(stmt.span.begin);
  for (const ast::Stmt* outer = stmt.parent; outer; outer = outer->parent) {
    const std::string_view margin = source_.indentation(outer->span.begin);
    if (margin.size() < inner.size()) return std::string(inner.substr(margin.size()));
  }
  return "  ";
}

/// A statement takes its line along if that holds nothing else.
Edit StatementEditor::removal(const ast::Stmt& stmt) const {
  const std::string_view rest = source_.between(stmt.span.end, source_.size());
  const auto gap = static_cast<std::uint32_t>(std::min(rest.find_first_not_of(" \t"), rest.size()));
  if (!rest.substr(gap).starts_with('\n')) return {stmt.span.begin, stmt.span.end + gap};
  if (!source_.starts_line(stmt.span.begin)) {
    const std::size_t last = source_.between(0, stmt.span.begin).find_last_not_of(" \t");
    return {static_cast<std::uint32_t>(last + 1), stmt.span.end + gap};
  }
  return {source_.line_start(stmt.span.begin) - 1, stmt.span.end + gap};
}

std::string StatementEditor::else_branch(const ast::Stmt& stmt, const std::string& code) const {
  const ast::Stmt& last = *stmt.children.back();
  if (last.kind != ast::StmtKind::Block || !source_.starts_line(last.closing.begin))
    return " else " + code;
  const std::string_view margin = source_.indentation(last.closing.begin);
  return fmt::format(" else {{\n{0}{1}{2}\n{0}}}", margin, indent_step(stmt), code);
}

void StatementEditor::add_edits(const Changes& changes, std::vector<Edit>& edits) const {
  const ast::Stmt& stmt = *changes.stmt;
  const auto [begin, end] = std::pair(stmt.span.begin, stmt.span.end);
  const bool is_removed = changes.replacement && changes.replacement->empty();
  const std::size_t count = changes.before.size() + changes.after.size() + (is_removed ? 0 : 1);
  const bool needs_braces = stmt.parent->kind != ast::StmtKind::Block && count != 1;
  const std::optional<std::uint32_t> line_end = source_.end_of_line_after(end);
  const bool has_own_line = source_.starts_line(begin) && line_end;
  // Next to a line of several statements, new ones get lines of their own too.
  const ast::Stmt& parent = *stmt.parent;
  const bool is_in_column = parent.kind == ast::StmtKind::Block &&
                            source_.line_start(parent.span.begin) != source_.line_start(begin);
  const bool breaks_before = has_own_line || (is_in_column && source_.starts_line(begin));
  const bool breaks_after = has_own_line || (is_in_column && line_end);
  const std::string line_break = "\n" + std::string(source_.indentation(begin));

  std::string head;
  std::string tail;
  for (const std::string& code : changes.before) head += code + (breaks_before ? line_break : " ");
  for (const std::string& code : changes.after) tail += (breaks_after ? line_break : " ") + code;
  if (needs_braces && has_own_line) {
    const auto tokens = source_.tokens_between(stmt.parent->span.begin, begin);
    const auto last = std::find_if(tokens.rbegin(), tokens.rend(), [](const ast::Token& token) {
      return token.kind != ast::TokenKind::Comment;
    });
    edits.push_back({last->span.end, last->span.end, " {"});
    tail += fmt::format("\n{}}}", source_.indentation(stmt.parent->span.begin));
  } else if (needs_braces) {
    head.insert(0, "{ ");
    tail += " }";
  }
  if (!head.empty()) edits.push_back({begin, begin, head});
  if (is_removed) {
    edits.push_back(head.empty() && tail.empty() ? removal(stmt) : Edit{begin, end});
  } else if (changes.replacement) {
    edits.push_back({begin, end, *changes.replacement});
  }
  if (!changes.otherwise.empty()) edits.push_back({end, end, else_branch(stmt, changes.otherwise)});
  const std::uint32_t behind = breaks_after ? *line_end : end;
  if (!tail.empty()) edits.push_back({behind, behind, tail});
}

std::vector<Edit> StatementEditor::edits() const {
  std::vector<Edit> edits = direct_;
  for (const auto& [place, changes] : changes_) add_edits(changes, edits);
  std::ranges::stable_sort(edits, {},
                           [](const Edit& edit) { return std::pair(edit.begin, edit.end); });
  return edits;
}

}  // namespace ainfc::rewrite
