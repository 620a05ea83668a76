#include <algorithm>

#include "engine/replay/machine.hpp"
#include "tests/replay/support.hpp"

namespace ainfc::replay {
namespace {

std::string writes_of(const Step& step) {
  std::string writes;
  for (const Event& event : step.events) {
    if (event.kind != EventKind::Write) continue;
    writes += event.name + ":" + event.before + ">" + event.value + " ";
  }
  return writes;
}

TEST(Traces, UseTheNamesOfTheSource) {
  const Trace trace = TestModel(R"(
    enum Colour { RED, GREEN };
    struct Node { Colour colour; Node *next; };
    int grid[2][3]; int *cell; bool done; thread_t me;
    void main() {
      grid[1][2] = 7; cell = &grid[1][0]; done = true; me = self();
      Node *a = new Node; Node *b = new Node;
      b->next = a; a->colour = GREEN;
    })")
                          .trace("v1:0");
  EXPECT_EQ(writes_of(trace.steps[0]),
            "grid[1][2]:0>7 cell:NULL>&grid[1][0] done:false>true me:unset>main "
            "Node#2.next:NULL>Node#1 Node#1.colour:RED>GREEN ");
  EXPECT_EQ(trace.final_globals[0].value, "{{0, 0, 0}, {0, 0, 7}}");
}

TEST(Traces, FollowVariablesFromBirthToDeath) {
  const Trace trace =
      TestModel(
          "struct N { int v; }; void main() { N *p = new N; p->v = 1; p->v = 2; yield; delete p; }")
          .trace("v1:0x2");
  ASSERT_EQ(trace.steps[0].changes.size(), 1);
  ASSERT_EQ(trace.steps[1].changes.size(), 1);
  EXPECT_EQ(trace.variables[trace.steps[0].changes[0].variable].name, "N#1.v");
  EXPECT_EQ(trace.steps[0].changes[0].before, "");
  EXPECT_EQ(trace.steps[0].changes[0].after, "2");
  EXPECT_EQ(trace.steps[1].changes[0].after, "");
}

TEST(Traces, KeepBothEndsOfAHugeStepAndEachAccessBetween) {
  const Trace trace = TestModel(R"(
    int n, rare;
    void main() { for (int i = 0; i < 30000; i++) { n++; if (i == 15000) rare = 1; } })")
                          .trace("v1:0");
  const Step& step = trace.steps[0];
  EXPECT_LT(step.events.size(), 2'100);
  for (const char* write : {"n:0>1 ", "rare:0>1 ", "n:29999>30000 "}) {
    EXPECT_NE(writes_of(step).find(write), std::string::npos) << write;
  }
  EXPECT_TRUE(std::ranges::any_of(step.events, &Event::omitted_before));
  EXPECT_EQ(step.changes[0].after, "30000");
}

TEST(Traces, TellOnlyTheEndsOfALongExecutionInFull) {
  const Trace trace =
      TestModel("int n; void main() { while (true) { n++; yield; } }").trace("v1:0x20001");
  EXPECT_EQ(writes_of(trace.steps[9'999]), "n:9999>10000 ");
  EXPECT_TRUE(trace.steps[10'000].events.empty());
  EXPECT_EQ(trace.steps[10'000].changes.at(0).after, "10001");
  EXPECT_EQ(writes_of(trace.steps[10'001]), "n:10001>10002 ");
}

TEST(Traces, EndAtTheLimitOnCalls) {
  const Trace trace = TestModel("void f() { f(); } void main() { f(); }").trace("v1:0");
  ASSERT_TRUE(trace.cut);
  EXPECT_EQ(trace.cut->bound, engine::Bound::Recursion);
  EXPECT_FALSE(trace.failure);
}

constexpr std::string_view kTwoWorkers = R"(int n;
  void f() { yield;
    n++; yield;
    n++; }
  void main() { async f(); async f(); })";

TEST(Restrictions, ClosedYieldsBecomeStepsOfTheUnrestrictedSchedule) {
  TestModel model(kTwoWorkers);
  model.restriction.closed = model.yields_on_line(3);
  const Trace trace = model.trace("v1:0.1.2.1.2");
  EXPECT_TRUE(trace.is_finished);
  EXPECT_EQ(std::ranges::count(trace.steps[3].events, true, &Event::is_closed), 1);
  EXPECT_EQ(to_text(trace.schedule), "v1:0.1.2.1x2.2x2");
}

TEST(Restrictions, OneThreadAtATimeStandsAtAHeldYield) {
  TestModel model(kTwoWorkers);
  model.restriction.held = model.yields_on_line(3);
  EXPECT_EQ(model.trace("v1:0.1x2.2").runnable, std::vector<ThreadId>{1});
  EXPECT_EQ(mismatch_of(model.run("v1:0.1x2.2x2")), "step 5 ends at a yield whose lock is taken");
}

TEST(Restrictions, AGuardedPointWaitsForTheLock) {
  TestModel model(kTwoWorkers);
  model.restriction = {.held = model.yields_on_line(3), .guarded = model.yields_on_line(2)};
  EXPECT_EQ(mismatch_of(model.run("v1:0.1x2.2x2")),
            "step 5 runs f#2, but that thread waits for the watomic lock, held by f#1");
  EXPECT_EQ(mismatch_of(model.run("v1:0.1x3.2x3")), "it fits");
}

TEST(StateKeys, TellStatesApartOnlyByWhatMatters) {
  TestModel model(R"(
    struct N { int v; }; N *kept;
    void main() {
      int dead = nondet();
      if (dead > 0) delete new N;
      kept = new N; kept->v = nondet();
      yield;
    })");
  const auto key_after = [&](std::vector<std::int32_t> inputs) {
    Machine machine(model.program, model.restriction, model.budget);
    auto next = inputs.begin();
    machine.step(0, {[&](std::int32_t /*low*/, std::int32_t /*high*/) { return *next++; }});
    return machine.key();
  };
  EXPECT_EQ(key_after({0, 5}), key_after({1, 5}));
  EXPECT_NE(key_after({0, 5}), key_after({0, 6}));
}

}  // namespace
}  // namespace ainfc::replay
