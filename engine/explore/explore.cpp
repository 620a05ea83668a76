#include "engine/explore/explore.hpp"

#include "engine/explore/portfolio.hpp"
#include "engine/explore/survey/termination.hpp"

namespace ainfc::explore {
namespace {

bool is_lack_of_progress(const engine::Outcome& outcome) {
  const auto* violation = std::get_if<engine::Violation>(&outcome);
  return violation != nullptr && (violation->livelock == engine::LivelockKind::NoProgress ||
                                  violation->livelock == engine::LivelockKind::Trapped);
}

class Explorer : public engine::Verifier {
 public:
  Explorer(const ir::Program& program, const engine::SearchOptions& options, engine::Budget& budget,
           const Tuning& tuning)
      : env_(program, options, budget), tuning_(tuning) {}

  engine::Outcome verify(const engine::Restriction& restriction) override {
    bool has_unknown_writes = false;
    const auto search = [&](Space& space) {
      engine::Outcome outcome = Portfolio(space, tuning_).run();
      has_unknown_writes = space.query().has_unknown_write;
      return outcome;
    };
    engine::Outcome outcome = in_space(env_, restriction, search);
    if (!has_unknown_writes || !is_lack_of_progress(outcome)) return outcome;
    return in_space(env_, restriction, search, UnknownWrites::AreDecided);
  }

  engine::Answer can_finish() override { return in_space(env_, {}, some_execution_finishes); }

  engine::Statistics statistics() const override {
    return {"explore", env_.states_visited, env_.solver.solver_calls()};
  }

 private:
  Environment env_;
  Tuning tuning_;
};

}  // namespace

std::unique_ptr<engine::Verifier> make_verifier(const ir::Program& program,
                                                const engine::SearchOptions& options,
                                                engine::Budget& budget, const Tuning& tuning) {
  return std::make_unique<Explorer>(program, options, budget, tuning);
}

}  // namespace ainfc::explore
