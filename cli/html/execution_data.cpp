#include "cli/html/execution_data.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/reports/narration.hpp"
#include "cli/reports/statement.hpp"
#include "cli/reports/verdict_text.hpp"

namespace ainfc::cli {
namespace {

/// Earlier steps only set the scene: a trace does not know who waited after them.
constexpr std::size_t kMostPageSteps = 1'000;

Json page_place(const ir::Span& span) { return {{"file", span.file}, {"line", span.line}}; }

std::string_view page_status(replay::StepEnd end) {
  switch (end) {
    using enum replay::StepEnd;
    case Yield: return "yield";
    case Wait: return "wait";
    case Exit: return "exit";
    default: return "failure";
  }
}

Json page_changes(const replay::Step& step) {
  Json changes = Json::array();
  for (const replay::Change& change : step.changes) {
    changes.push_back(
        {{"variable", change.variable}, {"before", change.before}, {"after", change.after}});
  }
  return changes;
}

Json page_waits(const replay::Step& step) {
  Json waits = Json::array();
  for (const replay::Wait& wait : step.waits) {
    waits.push_back({{"thread", wait.thread},
                     {"reason", wait.reason},
                     {"blocker", wait.blocker ? Json(*wait.blocker) : Json()}});
  }
  return waits;
}

Json page_values(const std::vector<replay::NamedValue>& values) {
  Json list = Json::array();
  for (const auto& [name, value] : values) list.push_back(fmt::format("{} = {}", name, value));
  return list;
}

class ExecutionData {
 public:
  ExecutionData(const ir::Program& program, const replay::Trace& trace)
      : program_(program), trace_(trace) {}

  Json build() {
    const std::size_t count = trace_.steps.size();
    const std::size_t first =
        std::min(count - std::min(count, kMostPageSteps), trace_.cycle_start.value_or(count));
    list_threads_and_variables();
    for (std::size_t i = 0; i < first; ++i) skip(trace_.steps[i]);
    for (std::size_t i = first; i < count; ++i) add(i);
    return {{"threads", threads_}, {"variables", variables_},    {"omitted", first},
            {"steps", steps_},     {"cycleStart", cycle_start_}, {"failure", failure()}};
  }

 private:
  void list_threads_and_variables() {
    for (const replay::ThreadInfo& thread : trace_.threads) {
      threads_.push_back({{"name", thread.name},
                          {"call", thread.call},
                          {"createdIn", -1},
                          {"status", "new"},
                          {"start", page_place(thread.start.site)}});
    }
    for (const replay::Variable& variable : trace_.variables) {
      variables_.push_back({{"name", variable.name},
                            {"initial", variable.initial},
                            {"isShown", !variable.is_internal && !variable.is_const}});
    }
  }

  void skip(const replay::Step& step) {
    threads_[step.thread]["start"] = page_place(step.stop.site);
    threads_[step.thread]["status"] = page_status(step.end);
    for (const replay::Change& change : step.changes) {
      variables_[change.variable]["initial"] = change.after;
    }
  }

  void add(std::size_t index) {
    const replay::Step& step = trace_.steps[index];
    note_what_appears(index);
    Json rows = rows_of(step);
    const std::string ending = ending_of(index);
    const bool is_last = index + 1 == trace_.steps.size();
    if (rows.empty() && ending.empty() && step.changes.empty() && !is_last) return;
    if (rows.empty()) rows.push_back(row_of(statement_at(program_, step.start.site)));
    steps_.push_back({{"thread", step.thread},
                      {"rows", std::move(rows)},
                      {"end", page_status(step.end)},
                      {"ending", ending},
                      {"stop", page_place(step.stop.site)},
                      {"changes", page_changes(step)},
                      {"locals", page_values(step.locals)},
                      {"waits", page_waits(step)}});
  }

  void note_what_appears(std::size_t index) {
    if (index == trace_.cycle_start) cycle_start_ = steps_.size();
    for (std::size_t id = 0; id < trace_.threads.size(); ++id) {
      if (trace_.threads[id].created_in == index) threads_[id]["createdIn"] = steps_.size();
    }
    // A constant that changes is an unknown one, whose value the reader wants to see.
    for (const replay::Change& change : trace_.steps[index].changes) {
      variables_[change.variable]["isShown"] = !trace_.variables[change.variable].is_internal;
    }
  }

  static Json row_of(const Statement& statement) {
    Json row = page_place(statement.span);
    row["code"] = statement.text;
    row["notes"] = Json::array();
    return row;
  }

  Json rows_of(const replay::Step& step) const {
    Json rows = Json::array();
    std::optional<ir::Span> current;
    for (const auto& [event, text] : narrate(program_, trace_, step)) {
      const Statement statement = event ? statement_at(program_, event->at.site) : Statement();
      if (statement.span != current) rows.push_back(row_of(statement));
      current = statement.span;
      const bool is_write = event != nullptr && event->kind == replay::EventKind::Write;
      rows.back()["notes"].push_back({{"text", text}, {"isWrite", is_write}});
    }
    return rows;
  }

  std::string ending_of(std::size_t index) const {
    const replay::Step& step = trace_.steps[index];
    const std::uint32_t line = step.stop.site.line;
    switch (step.end) {
      using enum replay::StepEnd;
      case Yield:
        return replay::is_interrupted(trace_, index) ? fmt::format("interrupted at line {}", line)
                                                     : "";
      case Wait: return step.wait_reason;
      case Exit: return "ends";
      case Endless: return fmt::format("loops for ever at line {}", line);
      default: return fmt::format("fails at line {}", line);
    }
  }

  Json failure() const {
    if (!trace_.failure) return {};
    return {{"text", failure_words(*trace_.failure)},
            {"values", page_values(trace_.failure->values)},
            {"at", page_place(trace_.failure->at.site)}};
  }

  const ir::Program& program_;
  const replay::Trace& trace_;
  Json threads_ = Json::array();
  Json variables_ = Json::array();
  Json steps_ = Json::array();
  Json cycle_start_;
};

}  // namespace

Json execution_data(const ir::Program& program, const replay::Trace& trace) {
  return ExecutionData(program, trace).build();
}

}  // namespace ainfc::cli
