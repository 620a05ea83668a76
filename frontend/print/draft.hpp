#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/ast/model.hpp"

namespace ainfc::frontend {

/// Statements, one an entry. A nested one starts with a tab for each level.
using Lines = std::vector<std::string>;

/// Stands on both sides of a point's number where its yield will be. No model holds this character.
inline constexpr char kYieldMark = '\0';

/// What the parts of `instrument` share: the main file's text, and names that are still free.
class Draft {
 public:
  explicit Draft(const Model& model);

  const Model& model() const { return model_; }
  const ast::File& file() const { return *model_.trees[ir::kMainFile]; }
  std::string_view source() const { return model_.sources[ir::kMainFile].text; }
  std::string text(std::uint32_t begin, std::uint32_t end) const;
  std::string text(const ir::Span& span) const { return text(span.begin, span.end); }
  /// The `//` comment that ends the line of `span`, if any. It is no part of `text` from then on.
  std::string take_comment_after(const ir::Span& span);

  /// Adds the yield at that anchor, if there is one.
  template <class Node>
  void add_yield(Lines& lines, const Node& node, Anchor anchor) const {
    if (const auto point = model_.points.find(node, anchor)) {
      lines.push_back(kYieldMark + std::to_string(*point) + kYieldMark);
    }
  }

  /// `stem` with the first number above `last` that makes a name which the model does not use.
  std::string fresh_name(std::string_view stem, int& last) const;
  std::string fresh_temporary() { return fresh_name("tmp", last_temporary_); }
  void start_function() { last_temporary_ = 0; }

  /// Not so for a struct that is private to the stdlib, or unnamed in another file.
  bool can_name(ir::TypeId type) const { return !hidden_.contains(base_of(type)); }
  /// How to declare `name`. An unnamed struct that this needs gets a tag, to be added to its text.
  std::string declaration(ir::TypeId type, const std::string& name);
  const std::map<std::uint32_t, std::string>& added_tags() const { return added_tags_; }

 private:
  ir::TypeId base_of(ir::TypeId type) const;

  const Model& model_;
  TypeTable types_;
  std::set<std::string_view> names_;
  std::map<ir::TypeId, const ast::TypeDefinition*> unnamed_;
  std::set<ir::TypeId> hidden_;
  std::map<std::uint32_t, std::string> added_tags_;  ///< By their offset.
  std::map<std::uint32_t, std::uint32_t> taken_;     ///< From where each starts to its end.
  int last_temporary_ = 0;
  int last_tag_ = 0;
};

/// Adds `head {`, the nested `body` and `}`.
void add_braced(Lines& lines, const std::string& head, const Lines& body);

}  // namespace ainfc::frontend
