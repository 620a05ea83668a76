#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "engine/schedule.hpp"

namespace ainfc::replay {

/// One shell word, as in `v1:0.1x3.2:in=5,-3:cycle=4`.
std::string to_text(const engine::Schedule& schedule);

struct MalformedSchedule : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Throws MalformedSchedule, with a message for the user.
engine::Schedule parse_schedule(std::string_view text);

}  // namespace ainfc::replay
