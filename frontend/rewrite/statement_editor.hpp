#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "frontend/rewrite/source_text.hpp"

namespace ainfc::rewrite {

/// Adds, removes and replaces whole statements, laid out like their neighbours. A body without
/// braces gets them when it grows.
class StatementEditor {
 public:
  explicit StatementEditor(const SourceText& source) : source_(source) {}

  void insert_before(const ast::Stmt& stmt, std::string code);
  void insert_after(const ast::Stmt& stmt, std::string code);
  /// For a block, these two go inside its braces.
  void insert_first(const ast::Stmt& body, std::string code);
  void insert_last(const ast::Stmt& body, std::string code);
  /// `stmt` is an `if` without an `else`.
  void add_else(const ast::Stmt& stmt, std::string code);
  void remove(const ast::Stmt& stmt);
  void replace(const ast::Stmt& stmt, std::string code);
  /// Each takes the comment at the end of its line along.
  void exchange(const ast::Stmt& first, const ast::Stmt& second);
  void change(Edit edit) { direct_.push_back(std::move(edit)); }

  /// How many statements it has been asked to add, remove or change.
  std::size_t size() const { return size_ + direct_.size(); }
  /// One level of the indentation around a statement.
  std::string indent_step(const ast::Stmt& stmt) const;
  std::vector<Edit> edits() const;

 private:
  struct Changes {
    const ast::Stmt* stmt = nullptr;
    std::vector<std::string> before;
    std::vector<std::string> after;
    std::optional<std::string> replacement;
    std::string otherwise;
  };

  Changes& changes_of(const ast::Stmt& stmt);
  void add_edits(const Changes& changes, std::vector<Edit>& edits) const;
  Edit removal(const ast::Stmt& stmt) const;
  std::string else_branch(const ast::Stmt& stmt, const std::string& code) const;

  const SourceText& source_;
  /// By end, and the innermost first: the order in which text goes behind statements.
  std::map<std::pair<std::uint32_t, std::uint32_t>, Changes> changes_;
  std::vector<Edit> direct_;
  std::size_t size_ = 0;
};

}  // namespace ainfc::rewrite
