#pragma once

#include "engine/verifier.hpp"
#include "tests/crosscheck/subject.hpp"

namespace ainfc::crosscheck {

/// A query, and the truth that the answer is held to.
struct Question {
  const Subject& subject;
  engine::Restriction restriction;
  Truth truth;
};

/// Throws Finding if the outcome claims anything false, or its trace does not replay.
void require_true(const Question& question, const engine::Outcome& outcome);
/// Throws Undecided if it is Bounded.
void require_decided(const engine::Outcome& outcome);
/// Throws Undecided if it has run out of time or memory.
void require_not_exhausted(const engine::Outcome& outcome);

std::uint32_t switches_in(const Question& question, const engine::Violation& violation);

}  // namespace ainfc::crosscheck
