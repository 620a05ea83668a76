#pragma once

#include <map>
#include <stdexcept>
#include <string>

#include "frontend/compile.hpp"

namespace ainfc::frontend {

struct InstrumentOptions {
  /// Writes each closable yield as `if (cs1) { yield; }`, with `const bool` guards.
  bool guards = false;
};

struct TextRange {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

struct Instrumented {
  std::string text;  ///< UTF-8 with "\n" line ends. It has no pragma, and needs no `--preempt`.
  /// Where the `yield;` of each of the main file's points lies in `text`. Each point is written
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
