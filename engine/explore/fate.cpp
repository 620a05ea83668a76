#include "engine/explore/fate.hpp"

#include "engine/explore/survey_walk.hpp"

namespace ainfc::explore {
namespace {

/// Depth first, and so quick to reach an end or a cycle, for a search that stops at the first.
class Descent {
 public:
  explicit Descent(Space& space) : space_(space) { enter(space.initial()); }

  bool finds_cycle() {
    while (!way_.empty()) {
      space_.model().budget.check();
      if (way_.back().successors.empty()) {
        is_on_way_[way_.back().id] = false;
        way_.pop_back();
        continue;
      }
      State next = std::move(way_.back().successors.back());
      way_.back().successors.pop_back();
      if (enter(std::move(next))) return true;
    }
    return false;
  }

 private:
  struct Stage {
    std::uint32_t id;
    std::vector<State> successors;
  };

  /// True if the state is on the way already.
  bool enter(State state) {
    const auto [id, is_new] = states_.add(state);
    if (!is_new) return is_on_way_[id];
    is_on_way_.push_back(true);
    way_.push_back({id, {}});
    space_.for_each_result(state, [&](Position position, const Result& result) {
      if (result.kind != ResultKind::Moved) return;
      way_.back().successors.push_back(space_.successor(state, position, result));
    });
    return false;
  }

  Space& space_;
  StateSet states_;
  std::vector<bool> is_on_way_;
  std::vector<Stage> way_;
};

}  // namespace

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

bool some_execution_is_endless(Space& space) { return Descent(space).finds_cycle(); }

}  // namespace ainfc::explore
