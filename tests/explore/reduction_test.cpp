#include "tests/explore/subject.hpp"

namespace ainfc::explore {
namespace {

/// How many times fewer states a correct model takes with the reductions.
double saving(const std::string& source, const Tuning& tuning = {}) {
  Subject subject(source);
  EXPECT_TRUE(is_verified(subject.verify({.use_reductions = false})));
  const auto unreduced = static_cast<double>(subject.statistics.states);
  EXPECT_TRUE(is_verified(subject.verify({}, tuning)));
  return unreduced / static_cast<double>(subject.statistics.states);
}

TEST(Symmetry, MergesIdenticalThreads) {
  EXPECT_GT(saving(R"(
    int n;
    void worker() { int t = n; yield; n = t + 1; yield; n--; }
    void main() { for (int i = 0; i < 4; i++) async worker(); })"),
            8);
}

TEST(Symmetry, RenamesTheOwnerOfAMutex) {
  EXPECT_GT(saving(R"(
    #pragma preempt statement
    import mutex;
    Mutex m; int n;
    void worker() { for (int i = 0; i < 2; i++) { lock(&m); n++; unlock(&m); } }
    void main() { for (int i = 0; i < 4; i++) async worker(); })"),
            8);
}

TEST(Symmetry, GivesWayToAThreadThatKeepsItsOwnHandle) {
  EXPECT_TRUE(is_verified(Subject(R"(
    thread_t last;
    void worker() { thread_t me = self(); yield; last = me; yield; assert(me == self()); }
    void main() { for (int i = 0; i < 3; i++) async worker(); })")
                              .verify()));
}

constexpr const char* kPhilosophers = R"(
  #pragma preempt statement
  import semaphore;
  const int N = 9;
  Semaphore fork[N];
  void eat(int a, int b) {
    while (true) { sem_wait(&fork[a]); sem_wait(&fork[b]); sem_post(&fork[b]); sem_post(&fork[a]); }
  }
  void main() {
    for (int i = 0; i < N; i++) sem_init(&fork[i], 1);
    for (int i = 0; i + 1 < N; i++) async eat(i, i + 1);
    async eat(0, N - 1);
  })";

TEST(PartialOrder, FollowsIndicesThatAreKnownOnlyAtRunTime) {
  EXPECT_GT(saving(kPhilosophers, kEager), 5);
}

TEST(PartialOrder, DoesNotNeglectAThreadForALoopThatConflictsWithNothing) {
  // The failure takes many switches, so that only the reduced sweep finds it.
  Subject subject(R"(
    #pragma preempt access
    int idle, n;
    void spin() { while (true) idle = 1 - idle; }
    void add() { for (int i = 0; i < 5; i++) n++; }
    void main() { daemon spin(); a = async add(); b = async add(); join(a); join(b); assert(n > 2); })");
  EXPECT_EQ(std::get<engine::Violation>(subject.verify({}, kEager)).kind,
            engine::ViolationKind::Assertion);
}

TEST(PartialOrder, DoesNotLeaveACycleByAStepChosenUnderOutgrownFutures) {
  // Whether such a step is left behind depends on when the futures are brought up to date.
  for (const std::string value : {"0", "1"}) {
    Subject subject(R"(
      #pragma preempt statement
      int idle, n;
      void add() { n = (n + 1) % 3; }
      void spin() { while (true) { int seen = idle; } }
      void main() { async add(); daemon spin(); assert(n != )" +
                    value + "); }");
    for (std::uint64_t pause = 1; pause <= 16; ++pause) {
      EXPECT_FALSE(is_verified(subject.verify(
          {}, {.first_pause = pause, .least_saving = 0, .side_searches = SideSearches::Skipped})));
    }
  }
}

TEST(IdleSteps, StillTakeAThreadToAGuardedWait) {
  // Only once `take` stands at its wait does the guard keep it from answering `offer`.
  Subject subject(R"(
    int g;
    void take() { yield; await(g == 1); g = 2; }
    void offer() { watomic { g = 1; await(g == 2); } }
    void main() { async take(); async offer(); })");
  engine::Restriction restriction;
  for (ir::PointId id = 0; id < subject.program().points.size(); ++id) {
    const ir::Point& point = subject.program().points[id];
    if (point.kind == ir::PointKind::WaitEnd) restriction.guarded.insert(id);
  }
  EXPECT_TRUE(is_verified(subject.verify()));
  EXPECT_FALSE(is_verified(subject.verify({}, {}, restriction)));
}

TEST(WaitCycles, AreFoundAtAGuardedWait) {
  // Every execution is discarded in the end, so only the cycle itself shows the failure.
  Subject subject(R"(
    import mutex;
    Mutex m; int g;
    void relock() { yield; lock(&m); yield; lock(&m); }
    void discard() { yield; assume(g == 1); }
    void main() { async relock(); async discard(); })");
  engine::Restriction restriction;
  for (ir::PointId id = 0; id < subject.program().points.size(); ++id) {
    const ir::Point& point = subject.program().points[id];
    if (point.kind == ir::PointKind::WaitEnd) restriction.guarded.insert(id);
  }
  EXPECT_TRUE(std::holds_alternative<engine::Violation>(subject.verify({}, {}, restriction)));
}

TEST(Jobs, ShareOutStatesWithHandlesObjectsAndReductions) {
  Subject subject(R"(
    #pragma preempt statement
    import mutex;
    struct Node { Node *next; } *top;
    Mutex m; int done[3];
    void worker(int id) {
      Node *node = new Node;
      lock(&m); node->next = top; top = node; unlock(&m);
      done[id]++;
      lock(&m); node = top; top = node->next; unlock(&m);
      delete node;
    }
    void main() { for (int i = 0; i < 4; i++) async worker(i % 3); })");
  const Tuning shares_all{.first_pause = 1, .least_saving = 0, .smallest_parallel_batch = 1};
  EXPECT_TRUE(is_verified(subject.verify({.jobs = 1}, shares_all)));
  const std::uint64_t states = subject.statistics.states;
  EXPECT_TRUE(is_verified(subject.verify({.jobs = 4}, shares_all)));
  EXPECT_EQ(subject.statistics.states, states);
}

TEST(Jobs, ChangeNeitherTheStatesNorTheTrace) {
  Subject subject(R"(
    #pragma preempt access
    int n;
    void add() { for (int i = 0; i < 4; i++) n++; }
    void main() {
      a = async add(); b = async add(); c = async add(); join(a); join(b); join(c); assert(n > 2);
    })");
  const Tuning only_sweep{.first_pause = UINT32_MAX};
  const auto alone = std::get<engine::Violation>(subject.verify({.jobs = 1}, only_sweep));
  const std::uint64_t states = subject.statistics.states;
  ASSERT_GT(states, 20'000);
  const auto together = std::get<engine::Violation>(subject.verify({.jobs = 3}, only_sweep));
  EXPECT_EQ(together.schedule, alone.schedule);
  EXPECT_EQ(subject.statistics.states, states);
}

TEST(PartialOrder, KnowsTheFutureOfAThreadThatItLeftBeforeAWait) {
  Subject subject(R"(
    int go, x, y, c[2];
    void pad(int k) { for (int i = 0; i < 4; i++) { c[k]++; assert(c[k] > 0); yield; } }
    void waiter() { yield; await(go); x = 1; }
    void main() {
      thread_t a = async pad(0), b = async pad(1);
      join(a); join(b);
      async waiter();
      yield; go = 1; yield;
      int seen = x;
      do { y = 1 - y; yield; } while (!seen);
      while (true) { y = 1 - y; yield; }
    })");
  EXPECT_EQ(std::get<engine::Violation>(subject.verify({}, kReducedOnly)).kind,
            engine::ViolationKind::Livelock);
}

TEST(PartialOrder, LetsNoWaitOvertakeAPostThatOverflows) {
  Subject subject(R"(
    import semaphore;
    Semaphore s; int c[2];
    void pad(int k) { for (int i = 0; i < 4; i++) { c[k]++; assert(c[k] > 0); yield; } }
    void giver() { for (int i = 0; i < 30; i++) yield; sem_post(&s); }
    void main() {
      sem_init(&s, 2147483647);
      async pad(0); async pad(1); async giver();
      yield;
      sem_wait(&s);
    })");
  EXPECT_EQ(std::get<engine::Violation>(subject.verify({}, kReducedOnly)).kind,
            engine::ViolationKind::Overflow);
}

}  // namespace
}  // namespace ainfc::explore
