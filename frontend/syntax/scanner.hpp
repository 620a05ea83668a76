#pragma once

#include <AinfParser.h>

#include <memory>
#include <string_view>
#include <vector>

#include "frontend/ast/ast.hpp"
#include "frontend/text/text.hpp"

namespace ainfc::frontend {

using Grammar = ainfc_grammar::AinfParser;

struct Lexeme {
  std::size_t type = Grammar::EOF;
  ir::Span span;
  std::string_view text;
};

struct ScannedFile {
  std::string_view text;
  std::vector<Lexeme> lexemes;     ///< What the parser reads; the last is EOF.
  std::vector<ast::Token> tokens;  ///< What the file holds, comments included.

  const Lexeme& operator[](const antlr4::Token* token) const {
    return lexemes[token->getTokenIndex()];
  }
  ir::Span span(const antlr4::ParserRuleContext* rule) const {
    return cover((*this)[rule->start].span, (*this)[rule->stop].span);
  }
};

/// Throws a ModelError at a character or a word that no model can hold.
ScannedFile scan(std::string_view text, ir::FileId file);

}  // namespace ainfc::frontend
