#pragma once

#include <vector>

#include "tests/crosscheck/examination.hpp"

namespace ainfc::crosscheck {

/// Examines the models in up to `jobs` child processes, so that a crash or a hang is just one more
/// failed property. Gives the records in the order of the models, and none that is Started.
std::vector<Record> examine_apart(const std::vector<Specimen>& specimens,
                                  const Selection& selection, std::size_t jobs);

}  // namespace ainfc::crosscheck
