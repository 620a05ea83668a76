#include "tests/explore/subject.hpp"

namespace ainfc::explore {
namespace {

constexpr const char* kLostUpdate = R"(int x;
void worker() {
  yield;
  int t = x;
  yield;
  x = t + 1;
}
void main() { a = async worker(); b = async worker(); join(a); join(b); assert(x == 2); })";

engine::Bounded bounded(const std::string& source, const engine::SearchOptions& options = {}) {
  return std::get<engine::Bounded>(Subject(source).verify(options));
}

TEST(Restrictions, RuleOutJustTheirSchedules) {
  Subject subject(kLostUpdate);
  const engine::PointSet harmless = subject.yields_on_line(3);
  const engine::PointSet harmful = subject.yields_on_line(5);
  EXPECT_TRUE(is_verified(subject.verify({}, {}, {.closed = harmful})));
  EXPECT_TRUE(is_verified(subject.verify({}, {}, {.held = harmful})));
  EXPECT_TRUE(is_verified(subject.verify({}, {}, {.forbidden = {harmful}})));
  EXPECT_FALSE(is_verified(subject.verify({}, {}, {.closed = harmless})));
  EXPECT_FALSE(is_verified(subject.verify({}, {}, {.forbidden = {harmless}})));
}

TEST(Restrictions, AHangNamesTheClosedYieldThatItPasses) {
  Subject subject(
      "bool go;\nvoid set() { go = true; }\nvoid main() { async set(); while (!go) yield; }");
  const engine::PointSet closed = subject.yields_on_line(3);
  EXPECT_EQ(std::get<engine::Violation>(subject.verify({}, {}, {closed})).closed_in_livelock,
            closed);
}

TEST(Bounds, SwitchesCutTheSearchOnlyIfThereIsMoreToSee) {
  const engine::Bounded cut = bounded(kLostUpdate, {.switches = 0});
  EXPECT_EQ(cut.bound, engine::Bound::Switches);
  EXPECT_EQ(cut.complete_switches, 0);
  EXPECT_TRUE(
      std::holds_alternative<engine::Violation>(Subject(kLostUpdate).verify({.switches = 1})));
  EXPECT_TRUE(is_verified(Subject("void main() { yield; yield; }").verify({.switches = 0})));
}

TEST(Bounds, UnwindCountsRoundsAsAUserWould) {
  const std::string source = "int n; void main() { for (int i = 0; i < 8; i++) n++; }";
  EXPECT_EQ(bounded(source, {.unwind = 7}).bound, engine::Bound::Unwind);
  EXPECT_TRUE(is_verified(Subject(source).verify({.unwind = 8})));
}

TEST(Bounds, RunawayGrowthIsCutOff) {
  EXPECT_EQ(bounded("int f(int n) { return f(n) + 1; } void main() { f(0); }").bound,
            engine::Bound::Recursion);
  EXPECT_EQ(bounded("void f() { await(false); } void main() { while (true) daemon f(); }").bound,
            engine::Bound::Threads);
  EXPECT_EQ(bounded("struct N { N *next; } *top;"
                    "void main() { while (true) { N *n = new N; n->next = top; top = n; } }")
                .bound,
            engine::Bound::Objects);
}

TEST(Bounds, APathLimitStopsUnknownBranches) {
  EXPECT_EQ(bounded("int n; void main() { for (int i = 0; i < 9; i++) if (nondet() > i) n++; }",
                    {.path_limit = 5})
                .bound,
            engine::Bound::Paths);
}

TEST(Vacuity, BlamesTheAssumeThatNothingGetsPast) {
  Subject subject(
      "void main() {\n int x = nondet();\n assume(x > 9);\n assume(x < 5);\n assume(x != 7);\n}");
  EXPECT_EQ(std::get<engine::Vacuous>(subject.verify()).place.line, 4);
}

TEST(ShallowBugs, AreFoundWithOneSwitchAmongTwentyThreads) {
  Subject subject(R"(
    #pragma preempt statement
    int hash, count, done;
    void worker(int id) {
      for (int i = 0; i < 3; i++) hash = (hash * 31 + id) % 1000003;
      if (id == 13) { int seen = count; count = seen + 1; } else count++;
      done++;
    }
    void main() { for (int i = 0; i < 20; i++) async worker(i); await(done == 20); assert(count == 20); })");
  const auto violation = std::get<engine::Violation>(subject.verify());
  std::vector<engine::ThreadId> runs = violation.schedule.steps;
  runs.erase(std::unique(runs.begin(), runs.end()), runs.end());
  EXPECT_LE(runs.size(), 23);
}

TEST(Finishing, LooksPastViolationsButNotIntoEndlessLoops) {
  const auto answer = [](const std::string& source) {
    Subject subject(source);
    return make_verifier(subject.program(), {}, subject.budget)->can_finish();
  };
  EXPECT_EQ(answer(kLostUpdate), engine::Answer::Yes);
  EXPECT_EQ(answer("int n; void main() { while (true) { n++; yield; } }"), engine::Answer::No);
  EXPECT_EQ(answer("void f() { f(); } void main() { f(); }"), engine::Answer::Unknown);
}

}  // namespace
}  // namespace ainfc::explore
