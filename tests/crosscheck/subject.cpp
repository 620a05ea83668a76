#include "tests/crosscheck/subject.hpp"

#include <fmt/core.h>

#include "ir/queries.hpp"
#include "ir/validator.hpp"
#include "tests/crosscheck/grammar.hpp"

namespace ainfc::crosscheck {

void require(bool holds, const std::string& complaint, const std::string& details) {
  if (!holds) throw Finding(complaint + "\n" + details);
}

Subject::Subject(std::string text, const frontend::CompileOptions& options)
    : text_(std::move(text)), compilation_(frontend::compile("model.ainf", text_, options)) {
  for (const frontend::Diagnostic& diagnostic : compilation_.diagnostics) {
    if (diagnostic.severity != frontend::Severity::Error) continue;
    throw Finding(fmt::format("a model does not compile\nline {}: {}\n{}", diagnostic.line,
                              diagnostic.message, text_));
  }
  for (const std::string& flaw : ir::validate(program())) require(false, "the IR is invalid", flaw);
}

bool Subject::has_unknowns() const { return !ir::user_spans_of<ir::Nondet>(program()).empty(); }

Graph Subject::graph_under(const engine::Restriction& restriction,
                           const GraphOptions& options) const {
  std::optional<Graph> graph = build_graph(program(), restriction, options);
  if (!graph) throw Undecided{"too many states"};
  return *std::move(graph);
}

const Truth& Subject::truth() const {
  if (!truth_) {
    const Graph graph = graph_under({}, {});
    truth_ = truth_of(graph);
    probed_ = graph.probed;
  }
  return *truth_;
}

Truth Subject::truth_under(const engine::Restriction& restriction,
                           const GraphOptions& options) const {
  return truth_of(graph_under(restriction, options));
}

bool Subject::is_sound_under(const engine::Restriction& restriction, bool must_finish) const {
  const Truth found = truth_under(restriction, {.stops_at_failure = true});
  return found.is_correct() && (found.can_finish || !must_finish);
}

std::vector<std::int32_t> Subject::targets() const {
  if (!truth().is_correct() || probed_.size() < 2) return {};
  return {probed_.rbegin(), probed_.rend()};
}

Subject Subject::aimed_at(std::int32_t target) const {
  return Subject(std::string(text_).replace(text_.find(kProbeStart), kProbeStart.size(),
                                            fmt::format("assert({} != ", target)));
}

}  // namespace ainfc::crosscheck
