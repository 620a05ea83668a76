#pragma once

#include <cstdint>
#include <vector>

#include "driver/play.hpp"

namespace ainfc::driver {

/// The next move toward a violation.
struct Hint {
  enum class Kind : std::uint8_t {
    Run,    ///< The thread `value`.
    Give,   ///< The input `value`.
    Undo,   ///< `value` choices, because no way on was found from here.
    There,  ///< The execution has just gone round the cycle of a livelock.
  };
  Kind kind = Kind::Run;
  std::int32_t value = 0;
};

/// `history` holds the play before each choice, from the very first, and ends with the present one.
/// `known` is the schedule of some violation. Off its path, this searches nearby for another way to
/// one.
Hint find_hint(const std::vector<Play>& history, const engine::Schedule& known);

}  // namespace ainfc::driver
