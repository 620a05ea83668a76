#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/diagnostics/diagnostic.hpp"
#include "frontend/text/encoding.hpp"

namespace ainfc::frontend {

struct Formatted {
  /// UTF-8 with "\n" line ends, to be saved with `encode(*text, source)`. Set unless the file has a
  /// syntax error; names, types and imports are not checked.
  std::optional<std::string> text;
  DecodedText source;
  std::vector<Diagnostic> diagnostics;
};

/// Lays a model out in the standard style. Only the white space between tokens changes.
Formatted format(const std::string& name, std::string_view bytes);

}  // namespace ainfc::frontend
