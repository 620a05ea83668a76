#include "tests/frontend/support.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <stdexcept>

#include "frontend/load/read_file.hpp"
#include "ir/validator.hpp"

namespace ainfc::frontend {

std::vector<ModelFile> all_model_files() {
  std::vector<ModelFile> files;
  for (const std::string folder : {"/samples", "/tests/models", "/stdlib"}) {
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(AINFC_SOURCE_DIR + folder)) {
      if (entry.path().extension() == ".ainf")
        files.push_back({entry.path(), read_file(entry.path()).bytes});
    }
  }
  return files;
}

std::string summary(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& each : diagnostics) {
    text += fmt::format("{}{}:{}: {}: {}", text.empty() ? "" : "\n", each.line, each.column,
                        each.severity == Severity::Error ? "error" : "warning", each.message);
    if (!each.hint.empty()) text += fmt::format(" ({})", each.hint);
  }
  return text;
}

Compilation compile_valid(const std::string& text, const CompileOptions& options,
                          const std::string& name) {
  Compilation result = compile(name, text, options);
  if (!result.program)
    throw std::runtime_error(name + ":" + summary(result.diagnostics) + "\n" +
                             text.substr(0, 4000));
  EXPECT_EQ(ir::validate(*result.program), std::vector<std::string>()) << name;
  return result;
}

}  // namespace ainfc::frontend
