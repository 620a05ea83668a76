#include "engine/bmc/bmc.hpp"

#include "engine/bmc/verdict.hpp"

namespace ainfc::bmc {
namespace {

/// Runs `work`, and turns each way of giving up into the bound that it stands for.
template <class Result, class Work>
Result or_bounded(Work work) {
  try {
    return work();
  } catch (const engine::CutShort& cut) {
    return cut.reason;
  } catch (const Undecided&) {
    return engine::Bounded{engine::Bound::SolverUnknown};
  } catch (const TooLarge&) {
    return engine::Bounded{engine::Bound::SolverUnknown};
  }
}

class FormulaVerifier final : public engine::Verifier {
 public:
  FormulaVerifier(const ir::Program& program, const engine::SearchOptions& options,
                  engine::Budget& budget)
      : program_(program), search_(program, options, budget) {}

  engine::Outcome verify(const engine::Restriction& restriction) override {
    return or_bounded<engine::Outcome>(
        [&] { return verdict_of(program_, search_.run(Goal::Violation, restriction)); });
  }

  engine::Answer can_finish() override {
    using Known = std::variant<engine::Answer, engine::Bounded>;
    const auto known = or_bounded<Known>([&] {
      const engine::Restriction none;
      const Sweep sweep = search_.run(Goal::Finish, none);
      if (sweep.has_found) return engine::Answer::Yes;
      return bound_reached(sweep) ? engine::Answer::Unknown : engine::Answer::No;
    });
    const auto* answer = std::get_if<engine::Answer>(&known);
    return answer != nullptr ? *answer : engine::Answer::Unknown;
  }

  engine::Statistics statistics() const override { return {"bmc", 0, search_.solver_calls()}; }

 private:
  const ir::Program& program_;
  Search search_;
};

}  // namespace

std::unique_ptr<engine::Verifier> make_verifier(const ir::Program& program,
                                                const engine::SearchOptions& options,
                                                engine::Budget& budget) {
  return std::make_unique<FormulaVerifier>(program, options, budget);
}

std::variant<std::string, engine::Bounded> smt2_script(const ir::Program& program,
                                                       const engine::SearchOptions& options,
                                                       engine::Budget& budget) {
  return or_bounded<std::variant<std::string, engine::Bounded>>([&] {
    const engine::Restriction none;
    Search search(program, options, budget);
    Sweep sweep = search.run(Goal::Violation, none);
    Inquiry& inquiry = *sweep.inquiry;
    if (sweep.scope.rounds == 0 && !inquiry.reach(++sweep.scope.rounds, 0)) throw TooLarge{};
    return inquiry.script(inquiry.violation_within(sweep.scope.rounds), sweep.scope);
  });
}

}  // namespace ainfc::bmc
