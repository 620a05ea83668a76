#include "engine/explore/survey/survey_walk.hpp"

#include "engine/explore/space/coverage.hpp"

namespace ainfc::explore {

std::optional<engine::Bounded> walk_survey(Space& space,
                                           const std::function<bool(StateGraph&)>& visit) {
  Coverage coverage;
  try {
    for (StateGraph graph(space, space.initial(), true); graph.visit_next();) {
      if (!visit(graph)) continue;
      graph.expand();
      space.for_each_result(graph.current(),
                            [&](Position, const Result& result) { coverage.note(result); });
    }
  } catch (const engine::CutShort& cut) {
    return cut.reason;
  } catch (const std::bad_alloc&) {
    return space.env().out_of_memory();
  }
  return coverage.bound();
}

}  // namespace ainfc::explore
