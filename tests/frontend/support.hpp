#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "frontend/compile.hpp"

namespace ainfc::frontend {

struct ModelFile {
  std::string path;
  std::string text;
};

/// The samples, the test models and the stdlib.
std::vector<ModelFile> all_model_files();

/// One a line, as `2:5: error: message (hint)`.
std::string summary(const std::vector<Diagnostic>& diagnostics);

/// Fails the test unless the model compiles to a valid program.
Compilation compile_valid(const std::string& text, const CompileOptions& options = {},
                          const std::string& name = "model.ainf");

}  // namespace ainfc::frontend
