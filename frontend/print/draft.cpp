#include "frontend/print/draft.hpp"

#include <algorithm>

#include "frontend/text/text.hpp"

namespace ainfc::frontend {

Draft::Draft(const Model& model) : model_(model), types_(model.types) {
  for (std::size_t i = 0; i < model.trees.size(); ++i) {
    for (const ast::Token& token : model.trees[i]->tokens) {
      if (token.kind == ast::TokenKind::Name)
        names_.insert(text_of(model.sources[i].text, token.span));
    }
  }
  for (const auto& tree : model.trees) {
    for (const auto& definition : tree->definitions) {
      const bool is_unnamed = types_[definition->type].name == kUnnamedStruct;
      const bool is_private = definition->is_static && model.in_stdlib(definition->name_span);
      if (is_unnamed && tree.get() == &file()) {
        unnamed_[definition->type] = definition.get();
      } else if (is_unnamed || is_private) {
        hidden_.insert(definition->type);
      }
    }
  }
}

ir::TypeId Draft::base_of(ir::TypeId type) const {
  while (types_[type].element != ir::kVoidType) type = types_[type].element;
  return type;
}

std::string Draft::text(std::uint32_t begin, std::uint32_t end) const {
  if (const auto taken = taken_.find(begin); taken != taken_.end())
    begin = std::min(taken->second, end);
  return std::string(source().substr(begin, end - begin));
}

std::string Draft::take_comment_after(const ir::Span& span) {
  const std::string_view rest = source().substr(span.end);
  const std::string_view line = rest.substr(0, rest.find('\n'));
  const std::size_t start = line.find_first_not_of(" \t");
  if (start == std::string_view::npos || !line.substr(start).starts_with("//")) return {};
  return std::string(taken_.emplace(span.end, span.end + line.size()).second ? line : "");
}

std::string Draft::fresh_name(std::string_view stem, int& last) const {
  std::string name;
  do {
    name = std::string(stem) + std::to_string(++last);
  } while (names_.contains(name));
  return name;
}

std::string Draft::declaration(ir::TypeId type, const std::string& name) {
  const ir::TypeId base = base_of(type);
  if (const auto unnamed = unnamed_.extract(base)) {
    types_.rename(base, fresh_name("Struct", last_tag_));
    added_tags_[unnamed.mapped()->name_span.end] = " " + types_[base].name;
  }
  return types_.declaration(types_.is(type, ir::TypeKind::Int) ? ir::kIntType : type, name);
}

void add_braced(Lines& lines, const std::string& head, const Lines& body) {
  lines.push_back(head.empty() ? "{" : head + " {");
  for (const std::string& line : body) lines.push_back('\t' + line);
  lines.emplace_back("}");
}

}  // namespace ainfc::frontend
