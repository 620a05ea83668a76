#include "frontend/compile.hpp"

#include <algorithm>
#include <tuple>

#include "frontend/diagnostics/limits.hpp"
#include "frontend/load/load.hpp"
#include "frontend/lower/lower.hpp"
#include "frontend/sema/analyze.hpp"
#include "frontend/syntax/parse.hpp"
#include "ir/passes/passes.hpp"

namespace ainfc::frontend {
namespace {

std::optional<ir::Program> translate(Model& model, const CompileOptions& options) {
  load(model);
  if (options.preempt) model.trees[ir::kMainFile]->preemption = *options.preempt;
  resolve(model, options.defines);
  if (has_errors(model.diagnostics)) return std::nullopt;
  declare_locks(model);
  find_effects(model);
  model.points = plan_points(model);
  warn_about_switch_points(model);
  warn_about_doubled_commas(model);
  ir::Program program = lower(model);
  ir::run_passes(program);
  return program;
}

/// Names are resolved on demand, so mistakes are not found in the order of the text.
void put_in_order(std::vector<Diagnostic>& diagnostics) {
  std::ranges::stable_sort(diagnostics, {}, [](const Diagnostic& each) {
    return std::tie(each.file, each.line, each.column);
  });
  if (has_errors(diagnostics)) {
    std::erase_if(diagnostics,
                  [](const Diagnostic& each) { return each.severity != Severity::Error; });
  }
  diagnostics.resize(std::min(diagnostics.size(), limits::kErrors));
}

}  // namespace

Compilation compile(const std::string& name, std::string_view bytes,
                    const CompileOptions& options) {
  Compilation result;
  const auto model = std::make_shared<Model>();
  model->sources.push_back({name});
  try {
    result.source = decode_model(bytes);
    model->sources[ir::kMainFile].text = result.source.text;
    result.program = translate(*model, options);
  } catch (const ModelError& error) {
    model->report(error);
  }
  result.diagnostics = std::move(model->diagnostics);
  put_in_order(result.diagnostics);
  if (result.program) {
    result.ast = model->trees[ir::kMainFile].get();
    result.model = model;
  }
  return result;
}

}  // namespace ainfc::frontend
