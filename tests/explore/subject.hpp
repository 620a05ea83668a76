#pragma once

#include <gtest/gtest.h>

#include <string>

#include "engine/explore/explore.hpp"
#include "engine/replay/replay.hpp"
#include "frontend/compile.hpp"

namespace ainfc::explore {

/// Makes even a tiny model meet the side searches and partial-order reduction.
inline constexpr Tuning kEager{.first_pause = 1, .least_saving = 0};
/// Nothing but the reduced search learns what the threads will do.
inline constexpr Tuning kReducedOnly{
    .first_pause = 1, .least_saving = 0, .side_searches = SideSearches::Skipped};

/// A compiled model, and what its last search came to.
struct Subject {
  explicit Subject(const std::string& source)
      : compilation(frontend::compile("test.ainf", source)) {
    if (!compilation.program) throw std::runtime_error(compilation.diagnostics.front().message);
  }

  const ir::Program& program() const { return *compilation.program; }

  /// Any violation must replay.
  engine::Outcome verify(const engine::SearchOptions& options = {}, const Tuning& tuning = {},
                         const engine::Restriction& restriction = {}) {
    const auto verifier = make_verifier(program(), options, budget, tuning);
    engine::Outcome outcome = verifier->verify(restriction);
    statistics = verifier->statistics();
    if (const auto* violation = std::get_if<engine::Violation>(&outcome)) {
      replay::confirm(program(), restriction, *violation, budget);
    }
    return outcome;
  }

  engine::PointSet yields_on_line(std::uint32_t line) const {
    engine::PointSet yields;
    for (ir::PointId id = 0; id < program().points.size(); ++id) {
      const ir::Point& point = program().points[id];
      if (point.is_closable && point.span.line == line) yields.insert(id);
    }
    return yields;
  }

  frontend::Compilation compilation;
  engine::Budget budget;
  engine::Statistics statistics;
};

inline bool is_verified(const engine::Outcome& outcome) {
  return std::holds_alternative<engine::Verified>(outcome);
}

}  // namespace ainfc::explore
