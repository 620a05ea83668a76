#include <algorithm>
#include <iterator>

#include "engine/explore/fate.hpp"
#include "engine/explore/survey.hpp"
#include "engine/explore/survey_walk.hpp"
#include "engine/explore/witness.hpp"

namespace ainfc::explore {
namespace {

/// What a user can see of a finished state: the globals and the output.
Values visible_part(const Slots& slots, const State& state) {
  Values visible;
  for (Slot slot = kOutputSlot; slot < slots.first_dynamic(); ++slot) {
    std::ranges::transform(
        slots.content(slot, state[slot]), std::back_inserter(visible),
        [](Value value) { return value.is_unknown() ? value : value.nameless(); });
  }
  return visible;
}

}  // namespace

Endings list_endings(const ir::Program& program, const engine::SearchOptions& options,
                     engine::Budget& budget) {
  Model model(program, options, budget, Survey::Endings);
  return in_space(model, {}, [&](Space& space) {
    Endings listed;
    Interner<Value> seen;
    listed.cut = walk_survey(space, [&](StateGraph& graph) {
      State& state = graph.current();
      if (!space.is_finished(state)) return !can_never_finish(space, state);
      state.resize(model.slots.count());
      Values visible = visible_part(model.slots, state);
      const bool has_unknowns = std::ranges::any_of(visible, &Value::is_unknown);
      if (has_unknowns) visible.push_back(Value::count(state[kFactsSlot]));
      if (seen.intern(visible).is_new) {
        listed.endings.push_back({schedule_of(space, graph.route_to_current()), has_unknowns});
      }
      return false;
    });
    return listed;
  });
}

}  // namespace ainfc::explore
