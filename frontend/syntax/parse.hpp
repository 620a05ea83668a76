#pragma once

#include <memory>
#include <string_view>

#include "frontend/ast/ast.hpp"
#include "frontend/text/encoding.hpp"

namespace ainfc::frontend {

/// Decodes a file. Throws a ModelError if it is too large or no text.
DecodedText decode_model(std::string_view bytes);

/// Throws a ModelError at the first mistake.
std::unique_ptr<ast::File> parse(std::string_view text, ir::FileId file);

}  // namespace ainfc::frontend
