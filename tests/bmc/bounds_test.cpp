#include <algorithm>

#include "engine/bmc/bmc.hpp"
#include "tests/bmc/fixture.hpp"

namespace ainfc::bmc {
namespace {

constexpr const char* kEightRounds =
    "void main() { int n = nondet(0, 8); int i = 0; while (i < n) i++; assert(i == n); }";
constexpr const char* kBugInRoundEight =
    "void main() { int n = nondet(); for (int i = 1; i <= n; i++) assert(i < 8); }";
constexpr const char* kBugInRoundHundred =
    "void main() { int n = nondet(); for (int i = 1; i <= n; i++) assert(i < 100); }";
constexpr const char* kBugAfterTwoSwitches = R"(
  int x;
  void other() { if (x == 1) { x = 2; yield; assert(x == 2); } }
  void main() { async other(); x = 1; yield; x = 3; })";
constexpr const char* kOneSwitchAtMost = "void other() {} void main() { async other(); yield; }";

struct BoundsCase {
  const char* source;
  engine::SearchOptions options;
  const char* expected;
};

const BoundsCase kBoundsCases[] = {
    {kEightRounds, {}, "verified"},
    {kEightRounds, {.unwind = 8}, "verified"},
    {kEightRounds, {.unwind = 7}, "unwind 7"},
    {kBugInRoundEight, {}, "violation"},
    {kBugInRoundEight, {.unwind = 8}, "violation"},
    {kBugInRoundEight, {.unwind = 7}, "unwind 7"},
    {kBugInRoundHundred, {}, "unwind 64"},
    {kBugInRoundHundred, {.unwind = 100}, "violation"},
    {kBugAfterTwoSwitches, {.switches = 0}, "switches 0"},
    {kBugAfterTwoSwitches, {.switches = 1}, "switches 1"},
    {kBugAfterTwoSwitches, {.switches = 2}, "violation"},
    {kOneSwitchAtMost, {.switches = 0}, "switches 0"},
    {kOneSwitchAtMost, {.switches = 1}, "verified"},
    {"void main() { for (int i = 0; i < 20000; i++) {} }", {}, "verified"},
    {"void main() { for (int i = 0; i < 3; i++) {} }", {.unwind = 2}, "unwind 2"},
    {"void main() { while (nondet_bool()) {} }", {}, "unwind 64"},
    {"int f(int n) { return n ? f(n - 1) + 1 : 0; } void main() { assert(f(500) == 500); }",
     {},
     "verified"},
    {"void f(int n) { if (n > 0) f(n - 1); } void main() { f(nondet()); }", {}, "recursion 64"},
    {"void main() { int n = nondet(3, nondet(0, 2)); }", {}, "vacuous"},
};

TEST(Bmc, CountsBoundsAsAUserWould) {
  for (const auto& [source, options, expected] : kBoundsCases) {
    const ir::Program program = program_of(source);
    engine::Budget budget;
    EXPECT_EQ(ask(program, *make_verifier(program, options, budget)), expected) << source;
  }
}

TEST(Bmc, IsBoundedOnceTimeIsUp) {
  const ir::Program program = program_of(kEightRounds);
  engine::Budget budget({.seconds = 0});
  EXPECT_EQ(ask(program, *make_verifier(program, {}, budget)), "timeout");
}

TEST(Bmc, NamesUnreachedAsserts) {
  const ir::Program program = program_of(R"(void unused() { assert(false); }
    void main() {
      int n = nondet();
      if (n > 0) assert(n != 0); else assert(n < 1);
      if (n > 5 && n < 3) assert(false);
    })");
  engine::Budget budget;
  const auto verified = std::get<engine::Verified>(make_verifier(program, {}, budget)->verify({}));
  ASSERT_EQ(verified.unreached_asserts.size(), 2);
  EXPECT_EQ(verified.unreached_asserts[0].line, 1);
  EXPECT_EQ(verified.unreached_asserts[1].line, 5);
}

TEST(Bmc, TellsWhetherAModelCanFinish) {
  const std::pair<const char*, engine::Answer> cases[] = {
      {"void main() { assert(nondet() == 77); }", engine::Answer::Yes},
      {"bool never; void main() { await(never); }", engine::Answer::No},
      {"void main() { while (true) yield; }", engine::Answer::Unknown},
  };
  for (const auto& [source, expected] : cases) {
    const ir::Program program = program_of(source);
    engine::Budget budget;
    EXPECT_EQ(make_verifier(program, {}, budget)->can_finish(), expected) << source;
  }
}

TEST(Bmc, PrefersFewSwitches) {
  const ir::Program program = program_of(R"(
    int x, noise;
    void add() { noise++; yield; noise++; yield; int t = x; yield; x = t + 1; yield; noise++; }
    void main() { a = async add(); b = async add(); c = async add();
                  join(a); join(b); join(c); assert(x == 3); })");
  engine::Budget budget;
  const auto found = std::get<engine::Violation>(make_verifier(program, {}, budget)->verify({}));
  std::vector<engine::ThreadId> turns = found.schedule.steps;
  std::erase(turns, 0);
  turns.erase(std::ranges::unique(turns).begin(), turns.end());
  EXPECT_EQ(turns.size(), 4);  // One worker is interrupted, once.
}

}  // namespace
}  // namespace ainfc::bmc
