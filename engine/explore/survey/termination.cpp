#include "engine/explore/survey/termination.hpp"

#include "engine/explore/survey/survey_walk.hpp"

namespace ainfc::explore {

bool can_never_finish(const Space& space, const State& state) {
  for (Position position = 0; position < space.position_count(); ++position) {
    const ThreadInfo* thread = space.thread_at(state, position);
    if (thread != nullptr && !thread->is_daemon && !thread->can_end) return true;
  }
  return false;
}

engine::Answer some_execution_finishes(Space& space) {
  bool has_finished = false;
  const auto cut = walk_survey(space, [&](StateGraph& graph) {
    has_finished = has_finished || space.is_finished(graph.current());
    return !has_finished && !can_never_finish(space, graph.current());
  });
  if (has_finished) return engine::Answer::Yes;
  return cut ? engine::Answer::Unknown : engine::Answer::No;
}

}  // namespace ainfc::explore
