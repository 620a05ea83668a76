#pragma once

#include <cstddef>
#include <vector>

#include "engine/budget.hpp"
#include "engine/restriction.hpp"

namespace ainfc::repair {

using engine::PointSet;

/// Asks a fix to have a point of `take_one`, or else to lack a point of `leave_one`.
struct Clause {
  PointSet take_one;
  PointSet leave_one;

  bool is_met_by(const PointSet& fix) const;
};

/// The smallest subsets of `allowed` that meet every clause: all of them, or the first `limit`, in
/// an order that depends on nothing but the arguments. Throws engine::CutShort.
std::vector<PointSet> minimum_hitting_sets(const std::vector<Clause>& clauses,
                                           const PointSet& allowed, std::size_t limit,
                                           engine::Budget& budget);

}  // namespace ainfc::repair
