#pragma once

#include <cstddef>

// The heuristic constants of writing a fix as blocks. Each trial compiles and checks a whole model.
namespace ainfc::placement {

/// How many sets of avoided statements wide blocks are tried with; there are exponentially many.
inline constexpr std::size_t kMaxWideTrials = 300;
/// How many other strong fixes are tried when a weak fix cannot be written as blocks.
inline constexpr std::size_t kTiesToPrint = 16;
/// The share of the time limit that a fix still gets once a limit is reached, so as not to lose it.
inline constexpr double kGraceShare = 0.1;

}  // namespace ainfc::placement
