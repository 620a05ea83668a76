#pragma once

#include <string>
#include <vector>

#include "engine/repair/search.hpp"

namespace ainfc::repair {

/// An access of another thread that got in the way of a thread that stood at a strong point.
struct Conflict {
  std::string variable;
  ir::Span site;
  bool is_write = false;
  bool is_internal = false;  ///< `variable` is a stdlib object.
};

/// The conflicts with `point` in the failing traces of a search that found `fix`, in source order.
std::vector<Conflict> conflicts_with(ir::PointId point, const Fix& fix,
                                     const std::vector<Round>& rounds);

}  // namespace ainfc::repair
