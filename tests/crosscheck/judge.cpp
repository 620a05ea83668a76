#include "tests/crosscheck/judge.hpp"

#include <fmt/core.h>

#include "engine/repair/search.hpp"
#include "engine/replay/replay.hpp"
#include "engine/replay/schedule_text.hpp"

namespace ainfc::crosscheck {
namespace {

std::string lines_of(const ir::Program& program, const engine::PointSet& points) {
  std::string text;
  for (const ir::PointId point : points) {
    const ir::Span& span = program.points[point].span;
    text += fmt::format(" {}:{}", span.line, span.column);
  }
  return text;
}

std::string describe(const Question& question) {
  const ir::Program& program = question.subject.program();
  return fmt::format("the oracle says {}; closed:{}; held:{}; guarded:{}", question.truth.verdict(),
                     lines_of(program, question.restriction.closed),
                     lines_of(program, question.restriction.held),
                     lines_of(program, question.restriction.guarded));
}

replay::Trace trace_of(const Question& question, const engine::Violation& violation) {
  engine::Budget budget;
  replay::Replayed replayed =
      replay::replay(question.subject.program(), question.restriction, violation, budget);
  if (const auto* mismatch = std::get_if<replay::Mismatch>(&replayed)) {
    require(false, "a trace does not replay",
            fmt::format("{} {}: {}; {}", replay::name_of(violation.kind),
                        replay::to_text(violation.schedule), mismatch->reason, describe(question)));
  }
  return std::get<replay::Trace>(std::move(replayed));
}

void judge(const Question& question, const engine::Violation& violation) {
  trace_of(question, violation);
  const bool is_real = violation.kind == engine::ViolationKind::Livelock
                           ? question.truth.livelocks.contains(violation.livelock)
                           : question.truth.violations.contains(violation.kind);
  require(is_real, fmt::format("a false {}", replay::name_of(violation.kind)),
          replay::to_text(violation.schedule) + "; " + describe(question));
}

void judge(const Question& question, const engine::Verified& verified) {
  const Truth& truth = question.truth;
  require(truth.is_correct(), "a false `verified`", describe(question));
  require(verified.can_finish == truth.can_finish, "wrong about finishing", describe(question));
  for (const ir::Span& span : verified.unreached_asserts) {
    require(!truth.reached_asserts.contains(span), "a reached assert is called unreached",
            describe(question));
  }
}

void judge(const Question& question, const engine::Vacuous& /*vacuous*/) {
  require(question.truth.is_vacuous, "a false `vacuous`", describe(question));
}

void judge(const Question& question, const engine::Bounded& bounded) {
  const Truth& truth = question.truth;
  require(!bounded.can_finish || truth.can_finish, "wrong about finishing", describe(question));
  require(!truth.fewest_switches || bounded.complete_switches < truth.fewest_switches,
          "a violation lies within the switches that are called complete", describe(question));
}

}  // namespace

void require_true(const Question& question, const engine::Outcome& outcome) {
  std::visit([&](const auto& claim) { judge(question, claim); }, outcome);
}

void require_not_exhausted(const engine::Outcome& outcome) {
  const auto* bounded = std::get_if<engine::Bounded>(&outcome);
  if (bounded != nullptr && bounded->is_exhaustion()) throw Undecided{"out of time"};
}

void require_decided(const engine::Outcome& outcome) {
  require_not_exhausted(outcome);
  if (std::holds_alternative<engine::Bounded>(outcome)) throw Undecided{"bounded"};
}

std::uint32_t switches_in(const Question& question, const engine::Violation& violation) {
  const std::vector<replay::Step> steps = trace_of(question, violation).steps;
  std::uint32_t switches = 0;
  for (std::size_t at = 1; at < steps.size(); ++at) {
    const replay::Step& last = steps[at - 1];
    if (last.end == replay::StepEnd::Yield && last.thread != steps[at].thread) ++switches;
  }
  return switches;
}

}  // namespace ainfc::crosscheck
