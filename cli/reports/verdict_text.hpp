#pragma once

#include <string>
#include <vector>

#include "cli/reports/text.hpp"
#include "engine/replay/trace.hpp"
#include "engine/verifier.hpp"
#include "frontend/diagnostics/diagnostic.hpp"

// The parts of text reports that commands share. Each opens like a compiler's message, as
// `file:line:column: word: message`, so that an editor can jump to it.
namespace ainfc::cli {

/// `file:line:column`
std::string place_text(const ir::Program& program, const ir::Span& span);

void add_headline(Text& text, std::string_view place, std::string_view word, Tone tone,
                  std::string_view message);
/// Nothing, if it is empty.
void add_hint(Text& text, std::string_view hint);

/// The span's line, with the span underlined.
void add_source_line(Text& text, const ir::Program& program, const ir::Span& span, Tone tone);

void add_diagnostics(Text& text, const std::vector<frontend::Diagnostic>& diagnostics);
/// The same, for standard error.
std::string diagnostics_text(const std::vector<frontend::Diagnostic>& diagnostics);

inline std::string_view access_word(bool is_write) { return is_write ? "write" : "read"; }

/// `assertion: a visitor was not counted`
std::string failure_words(const replay::Failure& failure);

/// What went wrong and where; `add_trace` tells how.
void add_failure(Text& text, const ir::Program& program, const replay::Failure& failure);
/// `program` is used only if the bound has a place.
void add_bounded(Text& text, std::string_view name, const ir::Program& program,
                 const engine::Bounded& bounded);
void add_vacuous(Text& text, const ir::Program& program, const engine::Vacuous& vacuous);
std::string vacuous_message(const ir::Program& program, const engine::Vacuous& vacuous);
void add_statistics(Text& text, const engine::Statistics& statistics, double seconds);

}  // namespace ainfc::cli
