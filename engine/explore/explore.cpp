#include "engine/explore/explore.hpp"

#include "engine/explore/fate.hpp"
#include "engine/explore/search.hpp"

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
      : model_(program, options, budget), tuning_(tuning) {}

  engine::Outcome verify(const engine::Restriction& restriction) override {
    bool has_doubts = false;
    const auto search = [&](Space& space) {
      engine::Outcome outcome = Search(space, tuning_).run();
      has_doubts = space.query().has_doubtful_change;
      return outcome;
    };
    engine::Outcome outcome = in_space(model_, restriction, search);
    if (!has_doubts || !is_lack_of_progress(outcome)) return outcome;
    return in_space(model_, restriction, search, Doubts::AreDecided);
  }

  engine::Answer can_finish() override { return in_space(model_, {}, some_execution_finishes); }

  engine::Statistics statistics() const override {
    return {"explore", model_.states_visited, model_.reasoner.solver_calls()};
  }

 private:
  Model model_;
  Tuning tuning_;
};

}  // namespace

std::unique_ptr<engine::Verifier> make_verifier(const ir::Program& program,
                                                const engine::SearchOptions& options,
                                                engine::Budget& budget, const Tuning& tuning) {
  return std::make_unique<Explorer>(program, options, budget, tuning);
}

}  // namespace ainfc::explore
