#pragma once

#include <map>
#include <set>
#include <string_view>

#include "frontend/ast/ast.hpp"

namespace ainfc::frontend {

/// What the formatter needs to know about tokens beyond their text. The keys are their offsets.
struct Outline {
  struct Indentation {
    int level = 0;
    bool starts_line = true;  ///< Or else it stays behind the code before it.
  };

  std::map<std::uint32_t, Indentation> positions;  ///< Other tokens keep the breaks that they have.
  std::set<std::uint32_t> infix;
  std::set<std::uint32_t> postfix;
  std::set<std::uint32_t> after_function;
  std::set<std::uint32_t> enum_braces;
};

Outline outline_of(const ast::File& file, std::string_view text);

}  // namespace ainfc::frontend
