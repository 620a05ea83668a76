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

}  // namespace
}  // namespace ainfc::bmc
