#include <fmt/core.h>

#include <algorithm>

#include "frontend/sema/resolver.hpp"
#include "frontend/sema/scoped_value.hpp"

namespace ainfc::frontend {
namespace {

ast::InitialValue clearing_of(const ast::InitialValue& part) {
  static const ast::Expr kZero{.type = ir::kIntType, .constant = 0};
  return {part.offset, part.type, &kZero, true};
}

/// Memory starts as zero, so only what an earlier value has set needs clearing.
void drop_needless_clearings(ast::Variable& variable, const TypeTable& types) {
  std::vector<bool> is_set(types[variable.type].cells);
  std::vector<ast::InitialValue> needed;
  for (const ast::InitialValue& part : variable.initial_values) {
    const auto first = is_set.begin() + part.offset;
    const auto last = first + types[part.type].cells;
    if (!part.clears || std::find(first, last, true) != last) needed.push_back(part);
    std::fill(first, last, !part.clears);
  }
  variable.initial_values = std::move(needed);
}

}  // namespace

void Resolver::initializer(ast::Variable& variable) {
  const ScopedValue current(initializing_, &variable);
  initializer_values(*variable.initializer);
  fill(variable, {0, variable.type, variable.initializer.get()});
  drop_needless_clearings(variable, types_);
  if (!variable.is_const || !types_.is_number(variable.type)) return;
  const auto& values = variable.initial_values;
  variable.constant = values.empty() ? 0 : values[0].value->constant;
  if (variable.constant && variable.type == ir::kBoolType)
    variable.constant = *variable.constant != 0;
}

void Resolver::initializer_values(ast::Expr& expr) {
  if (expr.kind != ast::ExprKind::List && expr.kind != ast::ExprKind::Designated) {
    value(expr);
    return;
  }
  for (const ast::ExprPtr& operand : expr.operands) initializer_values(*operand);
}

void Resolver::fill(ast::Variable& variable, const ast::InitialValue& part) {
  const ast::Expr& given = *part.value;
  if (given.kind != ast::ExprKind::List) {
    convert(given, part.type, fmt::format("`{}`", variable.name));
    variable.initial_values.push_back(part);
    return;
  }
  // As in C, a list replaces all that the member was given before.
  variable.initial_values.push_back(clearing_of(part));
  std::size_t next = 0;
  fill_members(variable, part, next, true);
  if (next < given.operands.size()) {
    throw ModelError(given.operands[next]->span,
                     fmt::format("too many values for {}", describe(part.type)));
  }
}

/// Gives the list's values, from `next` on, to the members of `whole`. As in C, the braces around a
/// member that is itself a struct or an array can be left out.
void Resolver::fill_members(ast::Variable& variable, const ast::InitialValue& whole,
                            std::size_t& next, bool has_braces) {
  const ir::Type& type = types_[whole.type];
  const bool is_array = type.kind == ir::TypeKind::Array;
  const std::size_t count = is_array ? type.length : std::max<std::size_t>(type.fields.size(), 1);
  // Where the values give the array its length, each must be one element.
  const bool sets_length = whole.type == variable.type && !variable.shape.dimensions.empty() &&
                           !variable.shape.dimensions[0];
  for (std::size_t member = 0; next < whole.value->operands.size(); ++member) {
    const ast::Expr* given = whole.value->operands[next].get();
    const bool is_designated = given->kind == ast::ExprKind::Designated;
    if (is_designated ? !has_braces : member >= count) return;
    if (is_designated) {
      member = static_cast<std::size_t>(&field(whole.type, *given) - type.fields.data());
      given = given->operands[0].get();
    }
    ast::InitialValue part{whole.offset, whole.type, given};
    if (is_array) {
      part.type = type.element;
      part.offset += static_cast<std::uint32_t>(member) * types_[type.element].cells;
    } else if (!type.fields.empty()) {
      part.type = type.fields[member].type;
      part.offset += type.fields[member].offset;
    }
    if (given->kind == ast::ExprKind::List || given->type == part.type ||
        !types_.is_aggregate(part.type) || is_designated || sets_length) {
      fill(variable, part);
      ++next;
    } else {
      fill_members(variable, {part.offset, part.type, whole.value}, next, false);
    }
  }
}

}  // namespace ainfc::frontend
