#pragma once

#include <cstdint>

// The heuristic constants of the choice between engines. Both are counts, so that runs repeat.
namespace ainfc::automatic {

/// How often unknown values may split `explore`'s search before `bmc` gets its turn. Each split
/// costs solver calls, where a formula takes all paths at once.
inline constexpr std::uint64_t kPathLimit = 100;
/// How much further it may go in its second turn, once a brief `bmc` has not settled the matter.
inline constexpr std::uint64_t kSecondTurnFactor = 20;

}  // namespace ainfc::automatic
