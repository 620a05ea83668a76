#include "engine/explore/survey_walk.hpp"

#include "engine/explore/space/sightings.hpp"

namespace ainfc::explore {

std::optional<engine::Bounded> walk_survey(Space& space,
                                           const std::function<bool(StateGraph&)>& visit) {
  Sightings sightings;
  try {
    for (StateGraph graph(space, space.initial(), true); graph.visit_next();) {
      if (!visit(graph)) continue;
      graph.expand();
      space.for_each_result(graph.current(),
                            [&](Position, const Result& result) { sightings.note(result); });
    }
  } catch (const engine::CutShort& cut) {
    return cut.reason;
  } catch (const std::bad_alloc&) {
    return space.model().out_of_memory();
  }
  return sightings.bound();
}

}  // namespace ainfc::explore
