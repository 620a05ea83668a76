#include "engine/auto/auto.hpp"

#include "tests/bmc/fixture.hpp"

namespace ainfc::bmc {
namespace {

struct AutoCase {
  const char* ending;
  std::uint64_t path_limit;
  const char* verdict;
  const char* engine;
};

constexpr AutoCase kAutoCases[] = {
    {"assert(sum >= 0);", 1000, "verified", "explore"},
    {"assert(sum >= 0);", 2, "verified", "bmc"},
    {"assert(sum != 7);", 2, "violation", "bmc"},
    {"while (sum == 7) {}", 2, "violation", "explore"},
};

TEST(Auto, NamesTheEngineThatAnswered) {
  const std::string beginning = R"(
    int sum;
    void main() {
      for (int i = 0; i < 3; i++) { int n = nondet(-99, 99); if (n > 0) sum += n; }
      yield;)";
  for (const auto& [ending, path_limit, verdict, engine] : kAutoCases) {
    const ir::Program program = program_of(beginning + ending + "}");
    engine::Budget budget;
    const auto verifier = automatic::make_verifier(program, {.path_limit = path_limit}, budget);
    EXPECT_EQ(ask(program, *verifier), verdict) << ending;
    EXPECT_EQ(verifier->statistics().engine, engine) << ending;
  }
}

TEST(Auto, StaysWithExploreWhileSplitsLeadToNewStates) {
  const ir::Program program = program_of(R"(
    #pragma preempt statement
    int slot[4], total;
    void add() { for (int i = 0; i < 2; i++) { slot[nondet(0, 3)]++; total++; } }
    void main() {
      a = async add(); b = async add(); c = async add(); join(a); join(b); join(c);
      assert(slot[0] + slot[1] + slot[2] + slot[3] == total);
    })");
  engine::Budget budget;
  const auto verifier = automatic::make_verifier(program, {}, budget);
  EXPECT_EQ(ask(program, *verifier), "verified");
  EXPECT_EQ(verifier->statistics().engine, "explore");
}

}  // namespace
}  // namespace ainfc::bmc
