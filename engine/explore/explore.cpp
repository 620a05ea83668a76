#include "engine/explore/explore.hpp"

#include "engine/explore/fate.hpp"
#include "engine/explore/search.hpp"

namespace ainfc::explore {
namespace {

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
    const auto* verified = std::get_if<engine::Verified>(&outcome);
    const bool doubts_matter =
        verified != nullptr && !verified->can_finish && model_.options.find_livelocks;
    if (!has_doubts || !doubts_matter) return outcome;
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
