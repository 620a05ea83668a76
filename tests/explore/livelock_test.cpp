#include "tests/explore/subject.hpp"

namespace ainfc::explore {
namespace {

using engine::LivelockKind;

std::string beside_a_blinker(const std::string& body) {
  return "int phase, work; bool go;\n"
         "void blinker() { while (true) { phase = 1 - phase; yield; } }\n"
         "void main() { async blinker();\n" +
         body + " }";
}

TEST(Livelock, NamesTheTrappedThreadAndItsLoop) {
  Subject subject(beside_a_blinker("while (true) {\nwhile (!go) yield;\n}"));
  const auto violation = std::get<engine::Violation>(subject.verify());
  EXPECT_EQ(violation.livelock, LivelockKind::Trapped);
  ASSERT_EQ(violation.trapped.size(), 1);
  EXPECT_EQ(violation.trapped[0].thread, 0);
  EXPECT_EQ(subject.program().loops[violation.trapped[0].loop].span.line, 5);
}

TEST(Livelock, IsOnlyAWarningForAThreadThatWorksAndNeverLeaves) {
  Subject subject(beside_a_blinker("while (!go) { work = 1 - work; yield; }"));
  const auto verified = std::get<engine::Verified>(subject.verify());
  ASSERT_EQ(verified.trapping_loops.size(), 1);
  EXPECT_EQ(verified.trapping_loops[0].line, 4);
}

TEST(Livelock, IsNoneInALoopThatOnlyWaitsInAJoin) {
  Subject subject(beside_a_blinker("for (int i = 0; i < 2; i++) join(async blinker());"));
  EXPECT_TRUE(std::get<engine::Verified>(subject.verify()).trapping_loops.empty());
}

TEST(Livelock, IsLeftAsideOnRequestThoughVacuityIsNot) {
  Subject trapped(beside_a_blinker("while (!go) yield;"));
  EXPECT_TRUE(is_verified(trapped.verify({.find_livelocks = false})));
  Subject discarded(beside_a_blinker("yield; assume(go);"));
  EXPECT_TRUE(
      std::get<engine::Vacuous>(discarded.verify({.find_livelocks = false})).has_unfair_execution);
}

TEST(WaitCycle, IsADeadlockIfTheOtherThreadsEnd) {
  Subject subject(
      "import mutex; Mutex a, b; int n;"
      "void pair(Mutex *x, Mutex *y) { lock(x); n++; yield; lock(y); unlock(y); unlock(x); }"
      "void other() { for (int i = 0; i < 50; i++) yield; }"
      "void main() { async pair(&a, &b); async pair(&b, &a); async other(); }");
  EXPECT_EQ(std::get<engine::Violation>(subject.verify()).kind, engine::ViolationKind::Deadlock);
}

}  // namespace
}  // namespace ainfc::explore
