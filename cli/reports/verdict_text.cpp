#include "cli/reports/verdict_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/reports/bounds.hpp"
#include "cli/reports/statement.hpp"
#include "ir/queries.hpp"

namespace ainfc::cli {
namespace {

constexpr std::size_t kContextBefore = 80;
constexpr std::size_t kContextAfter = 120;

/// Printable, with each tab taken to the next multiple of four columns.
std::string laid_out(std::string_view source) {
  std::string shown;
  for (const char c : printable(source, "\t")) {
    shown += c == '\t' ? std::string(4 - width_of(shown) % 4, ' ') : std::string(1, c);
  }
  return shown;
}

void add_underlined(Text& text, const frontend::Diagnostic& at, Tone tone) {
  if (at.line == 0 || at.source_line.empty()) return;
  std::string_view line = at.source_line;
  std::size_t column = std::max<std::size_t>(at.column, 1) - 1;
  const std::string lead = column > kContextBefore ? "..." : "";
  if (column > kContextBefore) {
    line.remove_prefix(first_characters(line, column - kContextBefore / 2).size());
    column = kContextBefore / 2;
  }
  const auto up_to = [&](std::size_t count) {
    return laid_out(lead + std::string(first_characters(line, count)));
  };
  const std::size_t start = width_of(up_to(column));
  const std::size_t end = width_of(up_to(column + std::min<std::size_t>(at.length, kContextAfter)));
  const bool is_cut = first_characters(line, column + kContextAfter).size() < line.size();
  const std::string gutter = fmt::format("{:>5} | ", at.line);
  text.add(gutter, Tone::Faint).add(up_to(column + kContextAfter)).line(is_cut ? "..." : "");
  text.pad_to(gutter.size() - 2).add("| ", Tone::Faint).pad_to(gutter.size() + start);
  text.line("^" + std::string(std::max(end, start + 1) - start - 1, '~'), tone);
}

}  // namespace

std::string place_text(const ir::Program& program, const ir::Span& span) {
  const std::string& file = program.files[span.file].name;
  return span.line == 0 ? file : fmt::format("{}:{}:{}", file, span.line, span.column);
}

void add_headline(Text& text, std::string_view place, std::string_view word, Tone tone,
                  std::string_view message) {
  text.add(fmt::format("{}: ", place), Tone::Strong)
      .add(fmt::format("{}: ", word), tone)
      .line(message);
}

void add_hint(Text& text, std::string_view hint) {
  if (!hint.empty()) text.add("  hint: ", Tone::Accent).line(hint);
}

void add_source_line(Text& text, const ir::Program& program, const ir::Span& span, Tone tone) {
  if (span.line == 0) return;
  add_underlined(text, frontend::diagnose({}, program.files[span.file], span, {}), tone);
}

void add_diagnostics(Text& text, const std::vector<frontend::Diagnostic>& diagnostics) {
  for (const frontend::Diagnostic& d : diagnostics) {
    const bool is_error = d.severity == frontend::Severity::Error;
    const Tone tone = is_error ? Tone::Bad : Tone::Caution;
    add_headline(text, d.line == 0 ? d.file : fmt::format("{}:{}:{}", d.file, d.line, d.column),
                 is_error ? "error" : "warning", tone, d.message);
    add_underlined(text, d, tone);
    add_hint(text, d.hint);
  }
}

std::string diagnostics_text(const std::vector<frontend::Diagnostic>& diagnostics) {
  Text text(Stream::Err);
  add_diagnostics(text, diagnostics);
  return text.str();
}

std::string failure_words(const replay::Failure& failure) {
  return fmt::format("{}: {}", replay::name_of(failure.kind), failure.message);
}

void add_failure(Text& text, const ir::Program& program, const replay::Failure& failure) {
  add_headline(text, place_text(program, failure.at.site), "violation", Tone::Bad,
               failure_words(failure));
  add_source_line(text, program, failure.at.site, Tone::Bad);
  for (const replay::NamedValue& named : failure.values) {
    text.add(text.column() == 0 ? "  where " : ", ");
    text.add(fmt::format("{} is {}", named.name, named.value));
  }
  if (!failure.values.empty()) text.line();
}

void add_bounded(Text& text, std::string_view name, const ir::Program& program,
                 const engine::Bounded& bounded) {
  const BoundWords words = words_for(bounded);
  add_headline(text, bounded.place ? place_text(program, *bounded.place) : name, "bounded",
               Tone::Caution, "nothing was found, but " + words.reason);
  if (bounded.place) add_source_line(text, program, *bounded.place, Tone::Caution);
  if (bounded.complete_switches) {
    text.line(fmt::format("  Every execution with at most {} was covered, livelocks aside.",
                          counted(*bounded.complete_switches, "switch", "switches")));
  }
  for (const engine::Growth& cause : bounded.causes) {
    add_headline(text, cause.place.line > 0 ? place_text(program, cause.place) : name, "note",
                 Tone::Accent, growth_words(cause));
  }
  add_hint(text, words.advice);
  add_hint(text, way_out_of(bounded));
}

std::string vacuous_message(const ir::Program& program, const engine::Vacuous& vacuous) {
  return fmt::format("every execution {}is discarded by `{}`, so nothing was checked",
                     vacuous.has_unfair_execution ? "that lets each thread run " : "",
                     statement_at(program, vacuous.place).text);
}

void add_vacuous(Text& text, const ir::Program& program, const engine::Vacuous& vacuous) {
  add_headline(text, place_text(program, vacuous.place), "vacuous", Tone::Caution,
               vacuous_message(program, vacuous));
  add_source_line(text, program, vacuous.place, Tone::Caution);
  const bool opens_statement =
      statement_at(program, vacuous.place).span.begin == vacuous.place.begin;
  bool is_assume = false;
  ir::for_each_operation<ir::Assume>(program, [&](const ir::Assume& op, const ir::Span& span) {
    is_assume |= span == vacuous.place && !op.is_axiom;
  });
  if (is_assume && opens_statement) {
    add_hint(text, "`assume` never waits; to wait until a condition holds, write `await`");
  }
}

void add_statistics(Text& text, const engine::Statistics& statistics, double seconds) {
  text.line(fmt::format("engine {}, {}, {}, {:.3f} s", statistics.engine,
                        counted(statistics.states, "state"),
                        counted(statistics.solver_calls, "solver call"), seconds),
            Tone::Faint);
}

}  // namespace ainfc::cli
