#pragma once

#include <set>

#include "frontend/diagnostics/error.hpp"
#include "frontend/syntax/scanner.hpp"

/// Puts what the lexer and the parser refuse into a student's words.
namespace ainfc::frontend {

bool is_word(const Lexeme& lexeme);
bool is_never_valid(const Lexeme& lexeme);
ModelError lexical_error(const Lexeme& lexeme, std::string_view text);

/// Throws at a keyword of C that is left out, and at a macro with parameters.
void check_lexemes(const ScannedFile& file);

/// The error for the first name from C's library on the line of lexeme `index`, if there is one.
std::optional<ModelError> foreign_name_near(const ScannedFile& file, std::size_t index);

/// The parser met lexeme `index` where it needed one of the `expected` types.
ModelError syntax_error(const ScannedFile& file, std::size_t index,
                        const std::set<std::size_t>& expected);

}  // namespace ainfc::frontend
