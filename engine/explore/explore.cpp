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
           const Tuning& tuning)
      : program_(program),
        tuning_(tuning),
        env_(program, options, budget, {.enumerates_choices = tuning.enumerates_choices}) {}

  /// The first search may overlook changes, and so see a livelock where there is none. Only then is
  /// a closer one needed.
  engine::Outcome verify(const engine::Restriction& restriction) override {
    bool overlooks_changes = false;
    const auto search = [&](Space& space) {
      engine::Outcome outcome = Portfolio(space, tuning_).run();
      overlooks_changes = space.query().has_unknown_write || space.env().erased.shared_data;
      return outcome;
    };
    engine::Outcome outcome = in_space(env_, restriction, search, {.stops_at_failure = true});
    auto* violation = std::get_if<engine::Violation>(&outcome);
    if (violation == nullptr || violation->kind != engine::ViolationKind::Livelock) return outcome;
    const bool is_doubtful = overlooks_changes && is_lack_of_progress(*violation);
    if (!is_doubtful && (!env_.erased.anything || come_round(*violation, restriction)))
      return outcome;
    return in_space(whole(), restriction, search,
                    {.unknown_writes = UnknownWrites::AreDecided, .stops_at_failure = true});
  }

  engine::Answer can_finish() override { return in_space(env_, {}, some_execution_finishes); }

  engine::Statistics statistics() const override {
    return {"explore", env_.states_visited + (whole_ ? whole_->states_visited : 0),
            env_.solver.solver_calls() + (whole_ ? whole_->solver.solver_calls() : 0)};
  }

 private:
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
