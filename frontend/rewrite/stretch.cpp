#include "frontend/rewrite/stretch.hpp"

#include <algorithm>

namespace ainfc::rewrite {
namespace {

using Statements = std::span<const ast::StmtPtr>;

/// The first of the statements that ends after `offset`.
Statements::iterator first_ending_after(Statements statements, std::uint32_t offset) {
  return std::ranges::partition_point(
      statements, [&](const ast::StmtPtr& stmt) { return stmt->span.end <= offset; });
}

/// The children of `stmt` that share text with `span`.
Statements children_touching(const ast::Stmt& stmt, const ir::Span& span) {
  const Statements children = stmt.children;
  const auto end = std::ranges::partition_point(
      children, [&](const ast::StmtPtr& child) { return child->span.begin < span.end; });
  return {std::min(first_ending_after(children, span.begin), end), end};
}

}  // namespace

Statements Stretch::statements() const {
  const Statements siblings = first->parent->children;
  return {first_ending_after(siblings, begin()), first_ending_after(siblings, end())};
}

Statements Stretch::before() const {
  if (first->parent->kind != ast::StmtKind::Block) return {};
  const Statements siblings = first->parent->children;
  return {siblings.begin(), first_ending_after(siblings, begin())};
}

Statements Stretch::after() const {
  if (first->parent->kind != ast::StmtKind::Block) return {};
  const Statements siblings = first->parent->children;
  return {first_ending_after(siblings, end()), siblings.end()};
}

std::optional<Stretch> stretch_around(const ast::File& file, const ir::Span& span) {
  const ast::Function* function = ast::function_at(file, span);
  if (!function || !function->body) return std::nullopt;
  std::optional<Stretch> smallest;
  for (const ast::Stmt* stmt = function->body.get();;) {
    const Statements touched = children_touching(*stmt, span);
    if (touched.empty()) break;
    const Stretch inner{touched.front().get(), touched.back().get()};
    if (!inner.holds(span) || (touched.size() > 1 && stmt->kind != ast::StmtKind::Block)) break;
    smallest = inner;
    if (touched.size() > 1) break;
    stmt = inner.first;
  }
  return smallest;
}

}  // namespace ainfc::rewrite
