#include "frontend/rewrite/hoist.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

namespace ainfc::rewrite {
namespace {

using VariablePtr = std::unique_ptr<ast::Variable>;

bool is_implicit_handle(const ast::Stmt& stmt) { return stmt.kind == ast::StmtKind::Expression; }

bool is_declaring(const ast::Stmt& stmt) {
  return stmt.kind == ast::StmtKind::Declaration || !stmt.variables.empty();
}

bool is_list(const ast::ExprPtr& expr) { return expr && expr->kind == ast::ExprKind::List; }

bool is_constant(const ast::ExprPtr& expr) {
  if (is_list(expr) || expr->kind == ast::ExprKind::Designated) {
    return std::ranges::all_of(expr->operands, is_constant);
  }
  return expr->constant || expr->kind == ast::ExprKind::Null;
}

/// Whether a later statement may need what is declared, with or without naming it.
bool is_needed_throughout(const ast::Stmt& declaration) {
  return declaration.variables.empty() ||
         std::ranges::any_of(declaration.variables, [](const VariablePtr& variable) {
           return variable->is_address_taken ||
                  (variable->specifier && variable->specifier->definition);
         });
}

bool uses(const ast::Stmt& user, const ast::Stmt& declaration) {
  bool found = false;
  const auto search = [&](const ast::Expr& root) {
    ast::for_each_name(root, [&](const ast::Expr& name) {
      found |= std::ranges::count(declaration.variables, name.variable, &VariablePtr::get) > 0;
    });
  };
  ast::for_each_node(user, [&](const ast::Stmt& stmt) {
    ast::for_each_expression(stmt, search);
    for (const VariablePtr& variable : stmt.variables) {
      for (const ast::ExprPtr& dimension : variable->shape.dimensions) {
        if (dimension) search(*dimension);
      }
    }
  });
  return found;
}

/// The last statement after the stretch that needs what `stmt` declares, or null.
const ast::Stmt* last_user(const ast::Stmt& stmt, const Stretch& stretch) {
  if (!is_declaring(stmt)) return nullptr;
  const auto later = stretch.after();
  const auto found = std::find_if(later.rbegin(), later.rend(), [&](const ast::StmtPtr& user) {
    return is_needed_throughout(stmt) || uses(*user, stmt);
  });
  return found == later.rend() ? nullptr : found->get();
}

/// Whether it does nothing that has to stay in its place.
bool moves_whole(const ast::Stmt& declaration) {
  return !is_implicit_handle(declaration) &&
         std::ranges::all_of(declaration.variables, [](const VariablePtr& variable) {
           return !variable->initializer ||
                  (is_constant(variable->initializer) && !variable->is_address_taken);
         });
}

bool is_pointer(const VariablePtr& variable) { return !variable->shape.pointers.empty(); }

/// Whether assigning the values of its list one by one does the same, and loses no comment.
bool list_splits(const SourceText& source, const ast::Variable& variable) {
  return !variable.initial_values.empty() && !variable.is_in_own_initializer &&
         std::ranges::none_of(variable.initial_values, &ast::InitialValue::clears) &&
         !source.has_comment(variable.span.begin, variable.span.end);
}

/// Whether the declaration can become one without initialisers, plus assignments.
bool splits(const SourceText& source, const ast::Stmt& declaration) {
  const ast::Variables& variables = declaration.variables;
  return std::ranges::all_of(variables, [&](const VariablePtr& variable) {
    const bool sizes_itself = std::ranges::any_of(variable->shape.dimensions, std::logical_not<>());
    const bool keeps_list = is_list(variable->initializer) && !list_splits(source, *variable);
    const bool shares_const =
        variable->specifier->is_const && is_pointer(variable) != is_pointer(variables.front());
    const bool may_be_a_size = variable->is_const && variable->constant;
    return !sizes_itself && !keeps_list && !shares_const && !may_be_a_size;
  });
}

/// Whether the part of `declaration` that would move names something that the stretch declares.
bool depends_on_stretch(const SourceText& source, const ast::Stmt& declaration,
                        const Stretch& stretch) {
  const auto is_named = [&](const VariablePtr& earlier) {
    return std::ranges::any_of(declaration.variables, [&](const VariablePtr& variable) {
      const ir::Span& moved = moves_whole(declaration) ? variable->span : variable->declarator_span;
      return source.mentions(earlier->name, moved.begin, moved.end);
    });
  };
  return std::ranges::any_of(stretch.statements(), [&](const ast::StmtPtr& stmt) {
    return stmt->span.begin < declaration.span.begin &&
           std::ranges::any_of(stmt->variables, is_named);
  });
}

bool can_hoist(const SourceText& source, const ast::Stmt& declaration, const Stretch& stretch) {
  const auto is_trouble = [&](const VariablePtr& variable) {
    return source.mentions(variable->name, stretch.begin(), variable->name_span.begin) ||
           (variable->specifier && variable->specifier->definition);
  };
  if (declaration.variables.empty() || std::ranges::any_of(declaration.variables, is_trouble)) {
    return false;
  }
  return is_implicit_handle(declaration) ||
         (!depends_on_stretch(source, declaration, stretch) &&
          (moves_whole(declaration) || splits(source, declaration)));
}

/// The text of `span` without each `const` from `from` on: a hoisted variable has to be assigned.
std::string without_const(const SourceText& source, const ir::Span& span, std::uint32_t from) {
  std::vector<Edit> edits;
  for (const ast::Token& token : source.tokens_between(from, span.end)) {
    if (source.of(token.span) != "const") continue;
    Edit edit{token.span.begin, token.span.end};
    if (edit.end < span.end && source.between(edit.end, edit.end + 1) == " ") ++edit.end;
    edits.push_back(edit);
  }
  std::string text = source.edited(span.begin, span.end, edits);
  if (text.ends_with(' ')) text.pop_back();
  return text;
}

std::string bare_declarator(const SourceText& source, const ast::Variable& variable) {
  const ir::Span& span = variable.declarator_span;
  std::uint32_t last_star = span.begin;
  for (const ast::Token& token : source.tokens_between(span.begin, variable.name_span.begin)) {
    if (source.of(token.span) == "*") last_star = token.span.begin;
  }
  return without_const(source, span, last_star);
}

std::string bare_declaration(const SourceText& source, const ast::Stmt& declaration) {
  const VariablePtr& first = declaration.variables.front();
  const ir::Span& specifier = first->specifier->span;
  std::string text =
      without_const(source, specifier, is_pointer(first) ? specifier.end : specifier.begin);
  for (const VariablePtr& variable : declaration.variables) {
    std::string declarator = bare_declarator(source, *variable);
    const bool star_hugs_type = variable->declarator_span.begin == specifier.end;
    text += (variable != first ? ", " : star_hugs_type ? "" : " ") + declarator;
  }
  return text + ";";
}

/// The way from a variable of `type` to the part that `value` initialises: `.next`, `[2].x`.
std::string path_to(const ir::Program& program, ir::TypeId type, ast::InitialValue value) {
  const ir::Type& outer = program.types[type];
  if (type == value.type) return "";
  if (outer.kind == ir::TypeKind::Array) {
    const std::uint32_t index = value.offset / program.cells(outer.element);
    value.offset %= program.cells(outer.element);
    return fmt::format("[{}]{}", index, path_to(program, outer.element, value));
  }
  for (const ir::Field& field : outer.fields) {
    if (value.offset >= field.offset + program.cells(field.type)) continue;
    value.offset -= field.offset;
    return fmt::format(".{}{}", field.name, path_to(program, field.type, value));
  }
  return "";
}

Edit as_assignment(const SourceText& source, const ast::Variable& variable) {
  if (!is_list(variable.initializer)) {
    return {variable.declarator_span.begin, variable.declarator_span.end, variable.name};
  }
  std::string text;
  for (const ast::InitialValue& value : variable.initial_values) {
    text +=
        fmt::format("{}{}{} = {}", text.empty() ? "" : "; ", variable.name,
                    path_to(source.program(), variable.type, value), source.of(value.value->span));
  }
  return {variable.span.begin, variable.span.end, text};
}

/// Deletes the text from `begin` up to `end`, and the spaces after it.
Edit deletion(const SourceText& source, std::uint32_t begin, std::uint32_t end,
              std::uint32_t limit) {
  while (end < limit && source.between(end, end + 1) == " ") ++end;
  return {begin, end};
}

/// Leaves the assignments of a declaration in place, and the comments between them.
void split(const SourceText& source, const ast::Stmt& declaration, Hoisting& hoisting) {
  hoisting.declarations.push_back(bare_declaration(source, declaration));
  const std::uint32_t end = declaration.span.end;
  const ir::Span& specifier = declaration.variables.front()->specifier->span;
  hoisting.edits.push_back(deletion(source, specifier.begin, specifier.end, end));
  for (const VariablePtr& variable : declaration.variables) {
    const auto rest = source.tokens_between(variable->span.end, end);
    const ir::Span& separator =
        std::ranges::find(rest, ast::TokenKind::Symbol, &ast::Token::kind)->span;
    if (variable->initializer) {
      hoisting.edits.push_back(as_assignment(source, *variable));
      hoisting.edits.push_back({separator.begin, separator.end, ";"});
    } else {
      hoisting.edits.push_back({variable->span.begin, variable->span.end});
      hoisting.edits.push_back(deletion(source, separator.begin, separator.end, end));
    }
  }
}

void move_whole(const SourceText& source, const ast::Stmt& declaration, const Stretch& stretch,
                bool on_own_lines, Hoisting& hoisting) {
  const ir::Span& span = declaration.span;
  const auto line_end = source.end_of_line_after(span.end);
  if (on_own_lines && line_end && source.starts_line(span.begin)) {
    hoisting.declarations.emplace_back(source.between(span.begin, *line_end));
    hoisting.edits.push_back({source.line_start(span.begin), *line_end + 1});
  } else {
    hoisting.declarations.emplace_back(source.of(span));
    hoisting.edits.push_back(deletion(source, span.begin, span.end, stretch.end()));
  }
}

}  // namespace

Stretch with_scopes_closed(const SourceText& source, Stretch stretch) {
  for (std::size_t i = 0; i < stretch.statements().size(); ++i) {
    const ast::Stmt& stmt = *stretch.statements()[i];
    const ast::Stmt* user = last_user(stmt, stretch);
    if (user && !can_hoist(source, stmt, stretch)) stretch.last = user;
  }
  return stretch;
}

Hoisting hoist(const SourceText& source, const Stretch& stretch, bool on_own_lines) {
  Hoisting hoisting;
  for (const ast::StmtPtr& stmt : stretch.statements()) {
    if (!last_user(*stmt, stretch)) continue;
    if (is_implicit_handle(*stmt)) {
      hoisting.declarations.push_back(fmt::format("thread_t {};", stmt->variables.front()->name));
    } else if (moves_whole(*stmt)) {
      move_whole(source, *stmt, stretch, on_own_lines, hoisting);
    } else {
      split(source, *stmt, hoisting);
    }
  }
  return hoisting;
}

}  // namespace ainfc::rewrite
