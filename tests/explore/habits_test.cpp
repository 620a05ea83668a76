// Everyday ways of writing a model must not cost many more states than the cheapest way.
#include "tests/explore/subject.hpp"

namespace ainfc::explore {
namespace {

std::uint64_t states_to_verify(const std::string& source) {
  Subject subject("#pragma preempt statement\nimport condition;\n" + source);
  EXPECT_TRUE(is_verified(subject.verify())) << source;
  return subject.statistics.states;
}

const std::string kRounds =
    "for (int i = 0; i < 2; i++) { lock(m); n++; unlock(m); assert(n > 0); }";
const std::string kWorker = "int n; void work(Mutex *m) {" + kRounds + "}";

std::uint64_t plain_states() {
  return states_to_verify(kWorker + R"(
    Mutex guard;
    void main() { for (int i = 0; i < 5; i++) async work(&guard); })");
}

TEST(Habits, JoiningThreads) {
  EXPECT_LE(states_to_verify(kWorker + R"(
    Mutex guard;
    void main() {
      thread_t threads[5];
      for (int i = 0; i < 5; i++) threads[i] = async work(&guard);
      for (int i = 0; i < 5; i++) join(threads[i]);
      assert(n == 10);
    })"),
            2 * plain_states());
}

TEST(Habits, PrintingIds) {
  EXPECT_LE(
      states_to_verify("int n; void work(Mutex *m, int id) {" + kRounds + R"( print("done", id); }
    Mutex guard;
    void main() { for (int i = 0; i < 5; i++) async work(&guard, i); })"),
      2 * plain_states());
}

TEST(Habits, CountingIdsFromOneToPrintThem) {
  EXPECT_LE(states_to_verify("int n; void work(Mutex *m, int id) {" + kRounds + R"( print(id + 1); }
    Mutex guard;
    void main() { for (int i = 0; i < 5; i++) async work(&guard, i); })"),
            2 * plain_states());
}

TEST(Habits, ArithmeticOnAPrintedIdStillOverflows) {
  const auto fails = [](const std::string& id, const std::string& printed) {
    return !is_verified(Subject("void work(int id) { yield; print(" + printed +
                                "); }"
                                "void main() { async work(0); async work(" +
                                id + "); }")
                            .verify());
  };
  EXPECT_FALSE(fails("2147483646", "id + 1"));
  EXPECT_TRUE(fails("2147483647", "id + 1"));
  EXPECT_TRUE(fails("1", "id + 2147483647"));
  EXPECT_TRUE(fails("1", "(id ^ 2147483646) + 1"));
  EXPECT_TRUE(fails("30000", "id * 30000 * 3"));
  EXPECT_TRUE(fails("1", "6 / (id - 1)"));
}

TEST(Habits, KeepingALockOnTheHeap) {
  EXPECT_LE(states_to_verify(kWorker + R"(
    struct Box { int unused; Mutex guard; };
    void main() { Box *box = new Box; for (int i = 0; i < 5; i++) async work(&box->guard); })"),
            2 * plain_states());
}

TEST(Habits, StoringAValueOnlyToPrintIt) {
  const auto states = [](const std::string& value) {
    return states_to_verify("int log[3]; void work(int i) { log[i] = " + value +
                            R"(; print(log[i]); }
      void main() { for (int i = 0; i < 3; i++) async work(i); })");
  };
  EXPECT_EQ(states("nondet(1, 20)"), states("1"));
}

TEST(SmallChoices, NeedNoSolver) {
  Subject subject(R"(
    int left = 6;
    void main() { while (left > 0) { int take = nondet(1, 3); if (take <= left) left -= take; else left = 0; } })");
  EXPECT_TRUE(is_verified(subject.verify()));
  EXPECT_EQ(subject.statistics.solver_calls, 0);
}

TEST(SmallChoices, GiveWayToUnknownValuesWhereTheyMultiplyTheStates) {
  // Enumerating the sums takes more than thirty million states.
  EXPECT_LT(states_to_verify(R"(
    Mutex guard;
    int balance[2] = {100, 100};
    void pay(int from) {
      for (int i = 0; i < 2; i++) {
        int sum = nondet(1, 30);
        lock(&guard);
        if (balance[from] >= sum) { balance[from] -= sum; balance[1 - from] += sum; }
        unlock(&guard);
      }
    }
    void main() {
      thread_t threads[3];
      for (int i = 0; i < 3; i++) threads[i] = async pay(i % 2);
      for (int i = 0; i < 3; i++) join(threads[i]);
      assert(balance[0] + balance[1] == 200);
    })"),
            1'000'000);
}

TEST(Monitors, ADeadlockThatNeedsNoPreemptionIsFoundEarly) {
  Subject subject(R"(
    #pragma preempt access
    import condition;
    Mutex guard; Condition changed; int items;
    void change(int by, int limit) {
      while (true) {
        lock(&guard);
        while (items == limit) cond_wait(&changed, &guard);
        items += by;
        cond_signal(&changed);
        unlock(&guard);
      }
    }
    void main() {
      for (int i = 0; i < 4; i++) async change(1, 3);
      for (int i = 0; i < 3; i++) async change(-1, 0);
    })");
  EXPECT_EQ(std::get<engine::Violation>(subject.verify()).kind, engine::ViolationKind::Deadlock);
  EXPECT_LT(subject.statistics.states, 200'000);
}

}  // namespace
}  // namespace ainfc::explore
