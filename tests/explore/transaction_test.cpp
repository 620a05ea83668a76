// Transactions, and the other reductions that move the end of a step.
#include <regex>

#include "tests/explore/subject.hpp"

namespace ainfc::explore {
namespace {

const std::string kBank = R"(
  #pragma preempt statement
  import mutex;
  struct Account { Mutex guard; int funds; } accounts[3];
  void teller() {
    for (int round = 0; round < 2; round++) {
      int from = nondet(0, 2), to = nondet(0, 2);
      assume(from != to);
      lock(&accounts[FIRST].guard);
      lock(&accounts[from + to - FIRST].guard);
      accounts[from].funds--;
      accounts[to].funds++;
      unlock(&accounts[from].guard);
      unlock(&accounts[to].guard);
    }
  }
  void main() {
    thread_t one = async teller(), other = async teller();
    join(one);
    join(other);
    assert(accounts[0].funds != LOWEST - 1);
  })";

std::string bank(const std::string& first, int lowest) {
  const std::string defined = "#define LOWEST " + std::to_string(lowest) + "\n";
  return defined + std::regex_replace(kBank, std::regex("FIRST"), first);
}

engine::ViolationKind kind_of(const std::string& source) {
  return std::get<engine::Violation>(Subject(source).verify({}, kReducedOnly)).kind;
}

const std::string kLower = "(from < to ? from : to)";

TEST(Transactions, ChosenTransfersKeepFewStates) {
  Subject reduced(bank(kLower, -4));
  Subject whole(bank(kLower, -4));
  EXPECT_TRUE(is_verified(reduced.verify({}, {.first_pause = 256, .least_saving = 0})));
  EXPECT_TRUE(is_verified(whole.verify({.use_reductions = false})));
  EXPECT_LT(20 * reduced.statistics.states, whole.statistics.states);
}

TEST(Transactions, ATraceThroughThemAndThroughLateChoicesReplays) {
  EXPECT_EQ(kind_of(bank(kLower, -3)), engine::ViolationKind::Assertion);
}

TEST(Transactions, LocksOutOfOrderStillDeadlock) {
  EXPECT_EQ(kind_of(bank("from", -4)), engine::ViolationKind::Deadlock);
}

TEST(Transactions, TryLockSeesAShortCriticalSection) {
  EXPECT_EQ(kind_of(R"(
    import mutex;
    Mutex m;
    void holder() { for (int i = 0; i < 9; i++) yield; lock(&m); yield; unlock(&m); }
    void prober() { for (int i = 0; i < 9; i++) yield; assert(try_lock(&m)); unlock(&m); }
    void main() { async holder(); async prober(); })"),
            engine::ViolationKind::Assertion);
}

TEST(LateChoices, AWriteBeforeAChoiceWithNoWayThroughIsNeverSeen) {
  EXPECT_FALSE(std::holds_alternative<engine::Violation>(Subject(R"(
    int x, y;
    void writer() { x = 1; int c = nondet(0, 3); assume(c > 5); yield; if (c) y = 1; }
    void main() { async writer(); yield; assert(x == 0); })")
                                                             .verify({}, kReducedOnly)));
}

TEST(LateChoices, AWriteBeforeAYieldIsSeenThoughEveryValueIsDiscardedAfterIt) {
  EXPECT_EQ(kind_of(R"(
    int x, y;
    void writer() { x = 1; int c = nondet(0, 3); yield; assume(c > 5); yield; if (c) y = 1; }
    void main() { async writer(); yield; assert(x == 0); })"),
            engine::ViolationKind::Assertion);
}

TEST(Setup, IsOneStepButKeepsItsYieldsInTheSchedule) {
  Subject subject(R"(
    void worker() { assert(false); }
    void main() { for (int i = 0; i < 100; i++) yield; async worker(); })");
  EXPECT_EQ(std::get<engine::Violation>(subject.verify()).schedule.steps.size(), 102U);
  EXPECT_LT(subject.statistics.states, 10U);
}

TEST(Setup, AnEndlessOneThatYieldsIsNoHang) {
  EXPECT_TRUE(is_verified(Subject(R"(
    int x;
    void worker() {}
    void main() { while (true) { x = 1 - x; yield; } async worker(); })")
                              .verify()));
}

TEST(Broadcast, WokenThreadsStayPutWhileTheMutexIsHeld) {
  Subject subject(R"(
    #pragma preempt statement
    import condition;
    Mutex m; Condition c; int waiting, generation;
    void meet() {
      lock(&m);
      int mine = generation;
      if (++waiting == 2) { waiting = 0; generation++; cond_broadcast(&c); }
      while (mine == generation) cond_wait(&c, &m);
      unlock(&m);
    }
    void main() { for (int i = 0; i < 16; i++) async meet(); })");
  EXPECT_TRUE(is_verified(subject.verify()));
  EXPECT_LT(subject.statistics.states, 20'000U);
}

}  // namespace
}  // namespace ainfc::explore
