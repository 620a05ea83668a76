#include "engine/explore/explore.hpp"

#include "engine/explore/portfolio.hpp"
#include "engine/explore/survey/termination.hpp"
#include "engine/replay/cycle.hpp"

namespace ainfc::explore {
namespace {

bool is_lack_of_progress(const engine::Violation& violation) {
  return violation.livelock == engine::LivelockKind::NoProgress ||
         violation.livelock == engine::LivelockKind::Trapped;
}

class Explorer : public engine::Verifier {
 public:
  Explorer(const ir::Program& program, const engine::SearchOptions& options, engine::Budget& budget,
           const Tuning& tuning, std::uint64_t most_states = UINT64_MAX)
      : program_(program),
        tuning_(tuning),
        most_states_(most_states),
        env_(program, options, budget, {.enumerates_choices = tuning.enumerates_choices}) {}

  /// The first search may overlook changes, and so see a livelock where there is none. Only then is
  /// a closer one needed.
  engine::Outcome verify(const engine::Restriction& restriction) override {
    bool overlooks_changes = false;
    std::optional<engine::Outcome> symbolic;
    const auto search = [&](Space& space) {
      std::uint64_t next_try = kStatesBeforeSymbolicTry;
      const auto on_pause = [&](std::uint64_t states) {
        if (states > most_states_) throw engine::CutShort{{engine::Bound::Paths}};
        const std::uint64_t effort = states + kStatesPerEvent * space.query().history.size();
        if (effort >= next_try && space.query().choices > 0) {
          next_try = effort * kGrowthBetweenSymbolicTries;
          symbolic = try_symbolically(restriction, effort);
        }
        return symbolic;
      };
      engine::Outcome outcome = Portfolio(space, tuning_, on_pause).run();
      if (space.query().has_unknown_write && !space.query().may_decide_late() &&
          std::holds_alternative<engine::Verified>(outcome))
        outcome = engine::Bounded{engine::Bound::SolverUnknown};
      overlooks_changes = space.query().has_unknown_write || space.env().erased.shared_data;
      return outcome;
    };
    engine::Outcome outcome = in_space(env_, restriction, search, {Goal::Violation});
    if (symbolic) return outcome;
    auto* violation = std::get_if<engine::Violation>(&outcome);
    if (violation == nullptr || violation->kind != engine::ViolationKind::Livelock) return outcome;
    const bool is_doubtful = overlooks_changes && is_lack_of_progress(*violation);
    if (!is_doubtful && (!env_.erased.anything || come_round(*violation, restriction)))
      return outcome;
    return in_space(whole(), restriction, search, {Goal::Violation, UnknownWrites::AreDecided});
  }

  engine::Answer can_finish() override {
    return in_space(env_, {}, [&](Space& space) { return some_execution_finishes(space, tuning_); },
                    {Goal::Finishes});
  }

  engine::Statistics statistics() const override {
    return {"explore", env_.states_visited + (whole_ ? whole_->states_visited : 0),
            env_.solver.solver_calls() + rivals_solver_calls_ +
                (whole_ ? whole_->solver.solver_calls() : 0)};
  }

 private:
  /// Choices that end up in shared data multiply the states, where one term may stand for them all.
  /// So a search that has grown large gives a share of its effort to one that enumerates nothing.
  std::optional<engine::Outcome> try_symbolically(const engine::Restriction& restriction,
                                                  std::uint64_t states) {
    engine::SearchOptions options = env_.options;
    options.path_limit = states / kStatesPerSymbolicPath;
    Tuning tuning = tuning_;
    tuning.enumerates_choices = false;
    Explorer rival(program_, options, env_.budget, tuning, states / kStatesPerSymbolicState);
    engine::Outcome outcome = rival.verify(restriction);
    env_.states_visited += rival.statistics().states;
    rivals_solver_calls_ += rival.statistics().solver_calls;
    if (std::holds_alternative<engine::Bounded>(outcome)) return std::nullopt;
    return outcome;
  }

  /// With erased values, a cycle may have to be repeated before those come round too.
  bool come_round(engine::Violation& livelock, const engine::Restriction& restriction) {
    if (livelock.livelock == engine::LivelockKind::NoSwitchPoint)
      return livelock.schedule.inputs.empty();
    if (!livelock.schedule.cycle_start) return true;
    try {
      return replay::repeat_until_closed(program_, restriction, livelock, env_.budget);
    } catch (const engine::CutShort&) {
      return false;  // The next search will say which limit it is.
    }
  }

  Environment& whole() {
    if (!env_.erased.anything) return env_;
    if (!whole_) {
      whole_.emplace(
          program_, env_.options, env_.budget,
          Preparation{.erases_values = false, .enumerates_choices = tuning_.enumerates_choices});
    }
    return *whole_;
  }

  const ir::Program& program_;
  Tuning tuning_;
  std::uint64_t most_states_;
  std::uint64_t rivals_solver_calls_ = 0;
  Environment env_;
  std::optional<Environment> whole_;  ///< With no value erased.
};

}  // namespace

std::unique_ptr<engine::Verifier> make_verifier(const ir::Program& program,
                                                const engine::SearchOptions& options,
                                                engine::Budget& budget, const Tuning& tuning) {
  return std::make_unique<Explorer>(program, options, budget, tuning);
}

}  // namespace ainfc::explore
