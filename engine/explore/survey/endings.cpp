#include <algorithm>

#include "engine/explore/counterexample/witness.hpp"
#include "engine/explore/survey/survey.hpp"
#include "engine/explore/survey/survey_walk.hpp"

namespace ainfc::explore {
namespace {

/// What a user can see of a finished state: the output, and the globals that are no constants.
Values visible_part(const Environment& env, const State& state) {
  const auto output = env.slots.content(kOutputSlot, state[kOutputSlot]);
  Values visible(output.begin(), output.end());
  for (ir::GlobalId id = 0; id < env.program.globals.size(); ++id) {
    const ir::Global& global = env.program.globals[id];
    for (std::uint32_t cell = 0; !global.is_const && cell < env.program.cells(global.type);
         ++cell) {
      visible.push_back(env.slots.cell_in(state, env.slots.first_cell(id) + cell));
    }
  }
  return visible;
}

/// Gives nothing if an ending shows a thread or an object, and the survey does not keep names.
std::optional<Endings> survey_endings(Space& space, const Tuning& tuning) {
  Environment& env = space.env();
  Endings listed;
  Interner<Value> seen;
  bool needs_names = false;
  listed.cut = walk_survey(space, tuning, [&](const ReachabilitySearch& search, StateIndex index) {
    State state = search.state(index);
    if (!space.is_finished(state)) return true;
    state.resize(env.slots.count());
    Values visible = visible_part(env, state);
    needs_names =
        env.survey != Survey::NamedEndings && std::ranges::any_of(visible, &Value::is_reference);
    const bool has_unknowns = std::ranges::any_of(visible, &Value::is_unknown);
    if (has_unknowns) visible.push_back(Value::count(state[kConditionSlot]));
    if (seen.intern(visible).is_new) {
      listed.endings.push_back({schedule_of(space, search.route_to(index)), has_unknowns});
    }
    return !needs_names;
  });
  return needs_names ? std::nullopt : std::optional(std::move(listed));
}

}  // namespace

// A user sees a thread or an object by the order in which it was made. Keeping that order
// multiplies the states, so it is done only where it shows.
Endings list_endings(const ir::Program& program, const engine::SearchOptions& options,
                     engine::Budget& budget, const Tuning& tuning) {
  const auto attempt = [&](Survey survey) {
    Environment env(program, options, budget, {survey, false, tuning.enumerates_choices});
    return in_space(env, {}, [&](Space& space) { return survey_endings(space, tuning); },
                    {Goal::Finishes});
  };
  std::optional<Endings> listed = attempt(Survey::Endings);
  return listed ? *std::move(listed) : attempt(Survey::NamedEndings).value();
}

}  // namespace ainfc::explore
