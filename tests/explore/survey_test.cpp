#include "engine/explore/survey/survey.hpp"

#include "tests/explore/subject.hpp"

namespace ainfc::explore {
namespace {

std::size_t ending_count(const std::string& source) {
  Subject subject(source);
  const Endings listed = list_endings(subject.program(), {}, subject.budget);
  EXPECT_FALSE(listed.cut);
  return listed.endings.size();
}

std::size_t race_count(const std::string& first, const std::string& second) {
  Subject subject("import mutex; Mutex m; int x; bool flag; void first() {" + first +
                  "} void second() {" + second +
                  "} void main() { async first(); async second(); }");
  return list_races(subject.program(), {}, subject.budget).races.size();
}

TEST(Endings, DifferInGlobalsOrInOutput) {
  EXPECT_EQ(ending_count("int x; void f() { int t = x; yield; x = t + 1; }"
                         "void main() { async f(); async f(); async f(); }"),
            3);
  EXPECT_EQ(ending_count("void f(int n) { print(n); }"
                         "void main() { async f(1); async f(2); async f(2); }"),
            3);
  EXPECT_EQ(ending_count("int x; void main() { x = nondet(1, 6) / 2; }"), 4);
}

TEST(Endings, DependOnHowFarADaemonHasGot) {
  Subject subject(R"(
    int x;
    void late() { for (int i = 0; i < 2; i++) yield; x = 1; }
    void brief() { yield; }
    void main() { daemon late(); async brief(); })");
  EXPECT_EQ(list_endings(subject.program(), {}, subject.budget, kReducedOnly).endings.size(), 2);
}

TEST(Races, ThatAnEarlierRaceLeadsToAreListedToo) {
  Subject subject(R"(
    int x;
    void helper() {}
    void first() { int seen = x; x = seen + 1; }
    void second() { thread_t t = async helper(); yield; assume(x > 0); join(t); x = 5; }
    void main() { async first(); async second(); })");
  EXPECT_EQ(list_races(subject.program(), {}, subject.budget, kReducedOnly).races.size(), 3);
}

TEST(Races, NeedAWriteAndNoOrder) {
  EXPECT_EQ(race_count("x = 1;", "print(x);"), 1);
  EXPECT_EQ(race_count("print(x);", "print(x);"), 0);
  EXPECT_EQ(race_count("lock(&m); x = 1; unlock(&m);", "lock(&m); x = 2; unlock(&m);"), 0);
  EXPECT_EQ(race_count("lock(&m); unlock(&m); x = 1;", "lock(&m); x = 2; unlock(&m);"), 1);
  EXPECT_EQ(race_count("satomic x = 1;", "satomic x = 2;"), 0);
  EXPECT_EQ(race_count("x = 1; flag = true;", "await(flag); x = 2;"), 0);
  EXPECT_EQ(race_count("flag = true; x = 1;", "await(flag); x = 2;"), 1);
}

}  // namespace
}  // namespace ainfc::explore
