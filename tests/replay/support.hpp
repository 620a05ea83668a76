#pragma once

#include <gtest/gtest.h>

#include <stdexcept>
#include <string>
#include <vector>

#include "engine/replay/replay.hpp"
#include "engine/replay/schedule_text.hpp"
#include "frontend/compile.hpp"

namespace ainfc::replay {

/// A compiled model, to replay schedules on.
class TestModel {
 public:
  explicit TestModel(std::string_view source) {
    frontend::Compilation compilation = frontend::compile("model.ainf", source);
    if (!compilation.program) throw std::runtime_error(compilation.diagnostics.front().message);
    program = std::move(*compilation.program);
  }

  Replayed run(std::string_view schedule) {
    return replay(program, restriction, parse_schedule(schedule), budget);
  }

  Trace trace(std::string_view schedule) {
    Replayed replayed = run(schedule);
    if (const auto* mismatch = std::get_if<Mismatch>(&replayed))
      throw std::runtime_error(mismatch->reason);
    return std::get<Trace>(std::move(replayed));
  }

  engine::PointSet yields_on_line(std::uint32_t line) const {
    engine::PointSet points;
    for (ir::PointId id = 0; id < program.points.size(); ++id) {
      const ir::Point& point = program.points[id];
      if (point.kind == ir::PointKind::Yield && point.span.line == line) points.insert(id);
    }
    return points;
  }

  ir::Program program;
  engine::Restriction restriction;
  engine::Budget budget;
};

inline std::string mismatch_of(const Replayed& replayed) {
  const auto* mismatch = std::get_if<Mismatch>(&replayed);
  return mismatch == nullptr ? "it fits" : mismatch->reason;
}

}  // namespace ainfc::replay
