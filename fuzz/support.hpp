#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

#include "frontend/compile.hpp"
#include "ir/validator.hpp"

namespace ainfc::fuzz {

inline std::string_view as_text(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

/// libFuzzer saves the input when the program aborts.
inline void require(bool holds, const std::string& property) {
  if (holds) return;
  std::fprintf(stderr, "broken property: %s\n", property.c_str());
  std::abort();
}

/// Any program that comes out must be valid. No file is read: the model's folder does not exist,
/// and inputs that could name an absolute path are not compiled.
inline frontend::Compilation compile(std::string_view bytes,
                                     const frontend::CompileOptions& options = {}) {
  if (frontend::decode(bytes).text.find("\"/") != std::string::npos) return {};
  frontend::Compilation result = frontend::compile("/nonexistent/model.ainf", bytes, options);
  require(result.program.has_value() != frontend::has_errors(result.diagnostics),
          "a program or an error");
  if (result.program) {
    for (const std::string& problem : ir::validate(*result.program)) require(false, problem);
  }
  return result;
}

/// What was printed from a model must compile, unless it has grown past a limit on depth.
inline void require_compiles(const std::string& text) {
  for (const frontend::Diagnostic& each : compile(text).diagnostics) {
    require(each.severity != frontend::Severity::Error ||
                each.message.find("more than") != std::string::npos,
            "the output compiles; line " + std::to_string(each.line) + ": " + each.message + "\n" +
                text);
  }
}

}  // namespace ainfc::fuzz
