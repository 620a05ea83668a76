// A sequential portfolio. Each engine is sound by itself, and an outcome is passed on as it is.
// Only a bounded outcome leads to the next stage, so the order affects time and reach, but no
// verdict is made up from two.

#include "engine/auto/auto.hpp"

#include "engine/auto/tuning.hpp"
#include "engine/bmc/bmc.hpp"
#include "engine/explore/explore.hpp"

namespace ainfc::automatic {
namespace {

class StagedVerifier final : public engine::Verifier {
 public:
  StagedVerifier(const ir::Program& program, const engine::SearchOptions& options,
                 engine::Budget& budget)
      : program_(program), options_(options), budget_(budget), current_(verifier_for(stage_)) {}

  engine::Outcome verify(const engine::Restriction& restriction) override {
    engine::Outcome outcome = current_->verify(restriction);
    while (next_stage_may_help(outcome)) {
      advance();
      outcome = current_->verify(restriction);
    }
    return outcome;
  }

  engine::Answer can_finish() override {
    engine::Answer answer = current_->can_finish();
    while (answer == engine::Answer::Unknown && stage_ != Stage::FullExplore &&
           !budget_.exhausted()) {
      advance();
      answer = current_->can_finish();
    }
    return answer;
  }

  engine::Statistics statistics() const override {
    engine::Statistics total = current_->statistics();
    total.states += earlier_.states;
    total.solver_calls += earlier_.solver_calls;
    return total;
  }

 private:
  enum class Stage : std::uint8_t { BriefExplore, BriefBmc, LongerExplore, FullBmc, FullExplore };

  std::unique_ptr<engine::Verifier> verifier_for(Stage stage) const {
    const std::uint64_t limit = options_.path_limit.value_or(kPathLimit);
    switch (stage) {
      case Stage::BriefExplore: return explorer(limit);
      case Stage::BriefBmc:
        return bmc::make_verifier(program_, options_, budget_, bmc::Effort::Brief);
      case Stage::LongerExplore: return explorer(limit * kSecondTurnFactor);
      case Stage::FullBmc: return bmc::make_verifier(program_, options_, budget_);
      case Stage::FullExplore: break;
    }
    return explorer(std::nullopt);
  }

  std::unique_ptr<engine::Verifier> explorer(std::optional<std::uint64_t> path_limit) const {
    engine::SearchOptions limited = options_;
    limited.path_limit = path_limit;
    return explore::make_verifier(program_, limited, budget_);
  }

  bool next_stage_may_help(const engine::Outcome& outcome) {
    const auto* bounded = std::get_if<engine::Bounded>(&outcome);
    if (bounded == nullptr || stage_ == Stage::FullExplore) return false;
    if (stage_ == Stage::BriefExplore || stage_ == Stage::LongerExplore)
      return bounded->bound == engine::Bound::Paths;
    const bool covers_what_was_asked =
        options_.switches && bounded->complete_switches == options_.switches;
    return !covers_what_was_asked && !budget_.exhausted();
  }

  void advance() {
    earlier_ = statistics();
    stage_ = static_cast<Stage>(static_cast<int>(stage_) + 1);
    current_ = verifier_for(stage_);
  }

  const ir::Program& program_;
  engine::SearchOptions options_;
  engine::Budget& budget_;
  Stage stage_ = Stage::BriefExplore;
  std::unique_ptr<engine::Verifier> current_;
  engine::Statistics earlier_;
};

}  // namespace

std::unique_ptr<engine::Verifier> make_verifier(const ir::Program& program,
                                                const engine::SearchOptions& options,
                                                engine::Budget& budget) {
  return std::make_unique<StagedVerifier>(program, options, budget);
}

}  // namespace ainfc::automatic
