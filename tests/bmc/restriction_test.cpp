#include <functional>
#include <random>

#include "engine/bmc/bmc.hpp"
#include "engine/explore/explore.hpp"
#include "ir/queries.hpp"
#include "tests/bmc/fixture.hpp"

namespace ainfc::bmc {
namespace {

const char* const kRestrictedModels[] = {
    R"(int x;
       void add() { yield; int t = x; yield; x = t + 1; }
       void main() { a = async add(); b = async add(); join(a); join(b); assert(x == 2); })",
    R"(int x; bool go;
       void check() { x = 1; yield; go = true; yield; assert(x == 1); }
       void spoil() { await(go); x = 2; }
       void main() { async spoil(); async check(); })",
    R"(int x; bool go;
       void holder() { watomic { yield; await(go); } }
       void opener() { x = 1; yield; go = true; }
       void main() { async opener(); await(x == 1); yield; async holder(); })",
};

engine::Restriction random_restriction(const ir::Program& program, std::mt19937& random) {
  engine::Restriction restriction;
  const auto style = random() % 3;
  engine::PointSet forbidden;
  for (ir::PointId point = 0; point < program.points.size(); ++point) {
    if (style == 1 && random() % 3 == 0) restriction.guarded.insert(point);
    if (program.points[point].kind != ir::PointKind::Yield || random() % 2 == 0) continue;
    const std::array sets{&restriction.closed, &restriction.held, &forbidden};
    sets[style]->insert(point);
  }
  if (!forbidden.empty()) restriction.forbidden.push_back(forbidden);
  return restriction;
}

TEST(Bmc, AgreesWithExploreUnderRestrictions) {
  std::mt19937 random(1);
  for (const char* source : kRestrictedModels) {
    const ir::Program program = program_of(source);
    engine::Budget budget;
    const auto formula = make_verifier(program, {}, budget);
    const auto states = explore::make_verifier(program, {}, budget);
    std::set<std::string> verdicts;
    for (int query = 0; query < 30; ++query) {
      const engine::Restriction restriction = random_restriction(program, random);
      const std::string verdict = ask(program, *formula, restriction);
      EXPECT_EQ(verdict, ask(program, *states, restriction)) << query << source;
      verdicts.insert(verdict);
    }
    EXPECT_EQ(verdicts, (std::set<std::string>{"verified", "violation"})) << source;
  }
}

TEST(Bmc, ClaimsNoDeadlockWhileSomeInputAvoidsTheHeldYield) {
  const ir::Program program = program_of(R"(bool never;
    void holder() { watomic { await(never); } }
    void chooser() { if (nondet(0, 2) < 2) yield; }
    void main() { daemon holder(); async chooser(); })");
  const engine::Restriction restriction{
      .held = ir::points_where(program, std::mem_fn(&ir::Point::is_closable))};
  engine::Budget budget;
  EXPECT_EQ(ask(program, *explore::make_verifier(program, {}, budget), restriction), "verified");
  EXPECT_EQ(ask(program, *make_verifier(program, {}, budget), restriction), "another bound");
}

}  // namespace
}  // namespace ainfc::bmc
