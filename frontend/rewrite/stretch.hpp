#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "frontend/ast/ast.hpp"

namespace ainfc::rewrite {

namespace ast = frontend::ast;

/// What a block can be put around: neighbouring statements in one pair of braces, or the unbraced
/// body of a statement.
struct Stretch {
  const ast::Stmt* first = nullptr;
  const ast::Stmt* last = nullptr;

  std::uint32_t begin() const { return first->span.begin; }
  std::uint32_t end() const { return last->span.end; }
  bool holds(const ir::Span& span) const {
    return span.file == first->span.file && begin() <= span.begin && span.end <= end();
  }
  bool holds(const Stretch& other) const {
    return begin() <= other.begin() && other.end() <= end();
  }
  bool overlaps(const Stretch& other) const {
    return begin() < other.end() && other.begin() < end();
  }

  std::span<const ast::StmtPtr> statements() const;
  /// The other statements in the same braces, on either side.
  std::span<const ast::StmtPtr> before() const;
  std::span<const ast::StmtPtr> after() const;

  bool operator==(const Stretch&) const = default;
};

/// The smallest stretch that holds `span`, if that lies in the body of one of the file's functions.
std::optional<Stretch> stretch_around(const ast::File& file, const ir::Span& span);

}  // namespace ainfc::rewrite
