#include "tests/replay/support.hpp"

namespace ainfc::replay {
namespace {

struct FailureCase {
  std::string_view source;
  std::string_view schedule;
  std::string_view failure;
};

constexpr FailureCase kFailureCases[] = {
    {"void main() { assert(1 > 2); }", "v1:0", "assertion: `assert(1 > 2)` fails"},
    {"void main() { assert(false, \"no\"); }", "v1:0", "assertion: no"},
    {"void main() { int x = nondet(); x++; }", "v1:0:in=2147483647",
     "overflow: 2147483647 + 1 does not fit in 32 bits"},
    {"int n = 32; void main() { n = 1 >> n; }", "v1:0",
     "overflow: the shift count 32 is outside 0..31"},
    {"int n; void main() { n = 1 % n; }", "v1:0", "division-by-zero: `1 % n` divides by zero"},
    {"int a[3]; int i = -1; void main() { a[i] = 1; }", "v1:0",
     "out-of-bounds: the index -1 is outside 0..2"},
    {"int *p; void main() { *p = 1; }", "v1:0", "invalid-pointer: the pointer is NULL"},
    {"struct N { int v; }; void main() { N *p = new N; delete p; p->v = 1; }", "v1:0",
     "invalid-pointer: N#1 is used after `delete`"},
    {"struct N { int v; }; void main() { N *p = new N; delete p; delete p; }", "v1:0",
     "invalid-pointer: N#1 is deleted twice"},
    {"int g; void main() { int *p = &g; delete p; }", "v1:0",
     "invalid-pointer: g was not made by `new`, so it cannot be deleted"},
    {"int *p; void f() { int x; p = &x; } void main() { f(); *p = 1; }", "v1:0",
     "invalid-pointer: main::x is used after its scope has ended"},
    {"void main() { thread_t t; join(t); }", "v1:0",
     "invalid-join: `join(t)` joins a handle that was never set"},
    {"int n; void main() { await(n > 0); }", "v1:0",
     "deadlock: no thread can run; main waits until `n > 0`"},
    {"import mutex; Mutex m; void main() { lock(&m); lock(&m); }", "v1:0",
     "deadlock: no thread can run; main waits for m, which it already holds"},
    {"import mutex; Mutex m[2]; void f() { lock(&m[1]); } "
     "void main() { lock(&m[1]); join(async f()); }",
     "v1:0.1",
     "deadlock: no thread can run; main waits for f#1 to end, and f#1 waits for m[1], held by "
     "main"},
    {"import semaphore; Semaphore s; void main() { sem_wait(&s); }", "v1:0",
     "deadlock: no thread can run; main waits in sem_wait(&s)"},
    {"int n; void f() { n = 2; } void main() { async f(); satomic { n = 1; await(n == 2); } }",
     "v1:0",
     "deadlock: main waits until `n == 2`, but no other thread may run: its satomic block has "
     "touched shared data"},
    {"int n; void main() { while (true) n = (n + 1) % 1000; }", "v1:0",
     "livelock: main loops for ever without reaching a switch point"},
    {"void main() { while (nondet_bool()) {} }", "v1:0:in=1",
     "livelock: main loops for ever without reaching a switch point"},
    {"struct N { int v; }; void main() { while (true) { N *p = new N; yield; delete p; } }",
     "v1:0x2:cycle=2", "livelock: the same steps repeat for ever, and the model does not finish"},
    {"void main() { while (nondet_bool()) {} }", "v1:0:in=1,1,1,0", "none"},
    {"void main() { for (int i = 0; i < 5000; i++) {} }", "v1:0", "none"},
    {"int n; void f() { n = 1; } void main() { async f(); satomic { await(n == 1); n--; } }",
     "v1:0.1.0", "none"},
    {"void f() { await(false); } void main() { daemon f(); }", "v1:0.1", "none"},
    {"void main() { assume(false); assert(false); }", "v1:0", "none"},
};

TEST(Failures, AreFoundAndPutIntoWords) {
  for (const auto& [source, schedule, expected] : kFailureCases) {
    SCOPED_TRACE(source);
    const std::optional<Failure> found = TestModel(source).trace(schedule).failure;
    EXPECT_EQ(found ? std::string(name_of(found->kind)) + ": " + found->message : "none", expected);
  }
}

TEST(Failures, InsideTheStdlibAreAtTheUsersCall) {
  const Failure failure =
      *TestModel("import mutex;\nMutex m;\nvoid main() {\n  unlock(&m);\n}").trace("v1:0").failure;
  EXPECT_EQ(failure.at.site.file, ir::kMainFile);
  EXPECT_EQ(failure.at.site.line, 4);
  EXPECT_TRUE(failure.message.starts_with("unlock(&m): ")) << failure.message;
}

TEST(Failures, NameTheValuesInTheExpression) {
  const Failure failure =
      *TestModel("int a[2] = {4, 5}; void main() { int i = 1, other = 9; assert(a[i] < 0); }")
           .trace("v1:0")
           .failure;
  std::string values;
  for (const NamedValue& named : failure.values) values += named.name + "=" + named.value + " ";
  EXPECT_EQ(values, "a[1]=5 i=1 ");
}

TEST(Mismatches, SayWhichStepAndWhy) {
  TestModel model("int n; void f() { n = nondet(1, 2); yield; } void main() { join(async f()); }");
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"v1:0.1x2.0:in=2", "it fits"},
      {"v1:1", "step 1 runs thread 1, which has not been started"},
      {"v1:0x2", "step 2 runs main, but that thread waits for f#1 to end"},
      {"v1:0.1x3:in=1", "step 4 runs f#1, but that thread has ended"},
      {"v1:0.1", "step 2 needs an input, but the schedule has no more"},
      {"v1:0.1:in=3", "step 2 has the input 3, which is outside 1..2"},
      {"v1:0.1:in=1,1", "it has 2 inputs, but the model takes only 1"},
      {"v1:0.1:in=1:cycle=2", "its cycle does not lead back to the state that it starts in"},
  };
  for (const auto& [schedule, reason] : cases) EXPECT_EQ(mismatch_of(model.run(schedule)), reason);
  EXPECT_EQ(mismatch_of(TestModel("void main() { assert(false); }").run("v1:0x2")),
            "step 1 ends the execution, but the schedule goes on");
}

TEST(Claims, OfAnEndlessStepNeedOnlyTheInputsUpToARepeat) {
  TestModel model("void main() { while (nondet_bool()) {} }");
  engine::Violation claim{engine::ViolationKind::Livelock, parse_schedule("v1:0:in=1,0")};
  EXPECT_EQ(to_text(confirm(model.program, {}, claim, model.budget).schedule), "v1:0:in=1");
  claim.schedule.inputs = {0};
  EXPECT_THROW(confirm(model.program, {}, claim, model.budget), Unconfirmed);
}

TEST(Claims, HoldOnlyIfTheKindIsRight) {
  using engine::LivelockKind;
  using engine::ViolationKind;
  TestModel model(
      "int n; void f() { while (true) { n = 1 - n; yield; } }"
      "void main() { async f(); await(n == 7); }");
  const engine::Schedule cycle = parse_schedule("v1:0.1x3:cycle=3");
  const auto holds = [&](const engine::Violation& claim) {
    return std::holds_alternative<Trace>(replay(model.program, {}, claim, model.budget));
  };
  EXPECT_TRUE(holds({ViolationKind::Livelock, cycle, LivelockKind::WaitsForGood, 0}));
  EXPECT_FALSE(holds({ViolationKind::Livelock, cycle, LivelockKind::WaitsForGood, 1}));
  EXPECT_FALSE(holds({ViolationKind::Livelock, cycle, LivelockKind::NoProgress}));
  EXPECT_FALSE(holds({ViolationKind::Livelock, cycle, LivelockKind::NoSwitchPoint}));
  EXPECT_FALSE(holds({ViolationKind::Deadlock, parse_schedule("v1:0")}));
  EXPECT_THROW(confirm(model.program, {}, {ViolationKind::Assertion, cycle}, model.budget),
               Unconfirmed);
}

}  // namespace
}  // namespace ainfc::replay
