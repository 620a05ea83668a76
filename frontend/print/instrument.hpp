#pragma once

#include <map>
#include <set>
#include <stdexcept>
#include <string>

#include "frontend/compile.hpp"

namespace ainfc::frontend {

struct InstrumentOptions {
  /// Writes each closable yield as `if (cs1) { yield; }`, with `const bool` guards.
  bool guards = false;
  /// If not empty, the file stays preemptive. Only the statements and conditions that hold one of
  /// these yields are rewritten, each inside `cooperative { ... }`.
  std::set<ir::PointId> only;
};

struct TextRange {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

struct Instrumented {
  std::string text;  ///< UTF-8 with "\n" line ends. Unless `only` is set, it has no pragma.
  /// Where the `yield;` of each point that is written out lies in `text`. Each point is written
  /// exactly once, and these are the offsets of its span when `text` is compiled.
  std::map<ir::PointId, TextRange> yields;
};

/// A few statements cannot be taken apart at their yields.
struct Unwritable : std::runtime_error {
  explicit Unwritable(Diagnostic why)
      : std::runtime_error(why.message), diagnostic(std::move(why)) {}

  Diagnostic diagnostic;
};

/// The main file with its inserted yields written out, and with temporaries where a yield falls
/// inside a statement. Comments and layout stay. `compilation` must have a program. Throws
/// Unwritable.
Instrumented instrument(const Compilation& compilation, const InstrumentOptions& options = {});

}  // namespace ainfc::frontend
