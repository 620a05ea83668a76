#pragma once

#include <optional>
#include <set>
#include <utility>

#include "ir/program.hpp"

namespace ainfc::crosscheck {

using RacePlaces = std::set<std::pair<ir::Span, ir::Span>>;

/// The places of all races, found by running each path of each step. Nothing if those are too many.
std::optional<RacePlaces> races_by_brute_force(const ir::Program& program);

}  // namespace ainfc::crosscheck
