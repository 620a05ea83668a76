#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "driver/placement/source_model.hpp"

// From points to the statements that a block has to hold. Each path from a point to an access
// gives one stretch; where it wraps round a loop that is the loop, and where it leaves the function
// there is one in each caller. Stretches that share a statement then make up one block.
namespace ainfc::placement {

/// How far the code that belongs to a point extends.
enum class Reach : std::uint8_t {
  Neighbours,        ///< To the next access on either side.
  Step,              ///< To the next switch point on either side.
  NearStep,          ///< The same, but leaving a loop round or a function only to find any access.
  NearStepAfterWait  ///< The same, and never taking in a statement that can wait.
};

/// The stretches that join the code before each of the yields to the code after it.
/// With `most_callers`, they go out to the nearest callers that have any such code, and then to at
/// most so many more.
std::vector<Stretch> regions_across(const SourceModel& model, const PointSet& yields, Reach reach,
                                    std::optional<std::uint32_t> most_callers = std::nullopt);

/// The stretches that hold the code from each of the points to the next switch point. One that
/// ends at a yield of `held` takes that in.
std::vector<Stretch> regions_after(const SourceModel& model, const PointSet& points,
                                   const PointSet& held, Reach reach);

/// Extends a stretch that takes a stdlib lock to where it is released, and the other way round. The
/// weak lock is then always taken first, and cannot deadlock with that lock.
Stretch with_whole_critical_sections(const SourceModel& model, Stretch stretch);

}  // namespace ainfc::placement
