#pragma once

#include <cstddef>

// The heuristic constants of the search for a fix. None changes the size of a strong fix.
namespace ainfc::repair {

/// How many equally small candidates the preference chooses from; there can be exponentially many.
inline constexpr std::size_t kCandidatesCompared = 200;
/// How many strong fixes of one size a weak repair chooses from, since each costs queries.
inline constexpr std::size_t kTiesExtended = 500;
/// Longer traces are taken as they are, since each intrusion costs a few replays.
inline constexpr std::size_t kMaxStepsToReorder = 300;

}  // namespace ainfc::repair
