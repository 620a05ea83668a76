#pragma once

#include <cstddef>

// The heuristic constants of writing a fix as blocks. Each trial compiles and checks a whole model.
namespace ainfc::placement {

/// How many sets of avoided statements wide blocks are tried with; there are exponentially many.
inline constexpr std::size_t kMaxWideTrials = 300;
/// How many other strong fixes are tried when a weak fix cannot be written as blocks.
inline constexpr std::size_t kTiesToPrint = 16;
/// So many random executions, of at most so many steps, show which statements a model can run.
inline constexpr std::size_t kSamples = 200;
inline constexpr std::size_t kStepsPerSample = 500;
/// A step of such an execution is watched for a hang after so many instructions.
inline constexpr std::size_t kPatience = 10'000;
/// Blocks that enclose more yields than these beyond the fix are a poor repair.
inline constexpr std::size_t kManyExtraYields = 8;
/// The share of the time limit that a fix still gets once a limit is reached, so as not to lose it.
inline constexpr double kGraceShare = 0.1;

}  // namespace ainfc::placement
