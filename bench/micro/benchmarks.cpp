#include <benchmark/benchmark.h>

#include <fstream>
#include <iterator>
#include <random>

#include "driver/repair.hpp"
#include "engine/explore/interpret/stepper.hpp"
#include "engine/explore/reachability/visited_set.hpp"
#include "engine/explore/space/cursor.hpp"
#include "engine/repair/hitting_set.hpp"
#include "frontend/compile.hpp"

namespace ainfc {
namespace {

std::string project_file(const std::string& path) {
  std::ifstream file(AINFC_SOURCE_DIR "/" + path);
  return {std::istreambuf_iterator<char>(file), {}};
}

engine::Budget::Limits no_deadline() { return {.seconds = 1e6}; }

void compile_lines(benchmark::State& timer) {
  std::string source = "#pragma preempt statement\nint x, y;\nvoid main() {\n";
  for (int line = 0; line < timer.range(); ++line) source += "  if (x < 5) y = x * 2 + 1;\n";
  source += "}\n";
  while (timer.KeepRunning()) benchmark::DoNotOptimize(frontend::compile("long.ainf", source));
  timer.SetItemsProcessed(timer.iterations() * timer.range());
}
BENCHMARK(compile_lines)->Arg(100)->Arg(1'000)->Arg(10'000)->Unit(benchmark::kMillisecond);

/// The filter lock, once `main` has started its threads.
struct FilterLock {
  frontend::Compilation compilation =
      frontend::compile("filter.ainf", project_file("bench/twins/filter.ainf"));
  engine::Budget budget{no_deadline()};
  explore::Environment model{compilation.program.value(), {}, budget};
  explore::Space space{model, {}};
  explore::State state = explore::Cursor(space, {{0, 0}, {1, 0}, {1, 0}}).state();
};

void interpret_step(benchmark::State& timer) {
  FilterLock filter;
  explore::Query query(filter.model, {});
  while (timer.KeepRunning()) {
    std::pmr::monotonic_buffer_resource arena;
    benchmark::DoNotOptimize(explore::compute_step(query, filter.state, 0, arena));
  }
}
BENCHMARK(interpret_step);

void cached_step(benchmark::State& timer) {
  FilterLock filter;
  while (timer.KeepRunning()) benchmark::DoNotOptimize(&filter.space.step(filter.state, 0));
}
BENCHMARK(cached_step);

void fill_visited_set(benchmark::State& timer) {
  const auto count = static_cast<explore::Word>(timer.range());
  while (timer.KeepRunning()) {
    explore::VisitedSet visited(static_cast<std::uint32_t>(timer.range(1)));
    visited.grow(count);
    for (std::vector<explore::Word> state(visited.words()); state[0] < count; ++state[0]) {
      visited.insert(state.data(), explore::VisitedSet::hash(state.data(), visited.words()));
    }
  }
  timer.SetItemsProcessed(timer.iterations() * timer.range());
}
BENCHMARK(fill_visited_set)->Args({10'000, 2})->Args({4'000'000, 2})->Unit(benchmark::kMillisecond);

void solver_query(benchmark::State& timer) {
  engine::Budget budget(no_deadline());
  smt::Terms terms;
  smt::Solver solver(terms, budget);
  const smt::Term x = terms.variable(0, 0, 1'000'000);
  const smt::Term y = terms.variable(1, 0, 1'000'000);
  for (std::int64_t total = 1; timer.KeepRunning(); ++total) {
    const std::array query{terms.binary(ir::BinaryOp::Lt, x, y),
                           terms.binary(ir::BinaryOp::Eq, terms.binary(ir::BinaryOp::Add, x, y),
                                        terms.constant(total))};
    benchmark::DoNotOptimize(solver.check(query));
  }
}
BENCHMARK(solver_query)->Unit(benchmark::kMicrosecond);

void hitting_set(benchmark::State& timer) {
  constexpr ir::PointId kPoints = 40;
  std::mt19937 random;
  repair::PointSet allowed;
  for (ir::PointId point = 0; point < kPoints; ++point) allowed.insert(point);
  std::vector<repair::Clause> clauses(timer.range());
  for (repair::Clause& clause : clauses) {
    while (clause.take_one.size() < 6) clause.take_one.insert(random() % kPoints);
  }
  engine::Budget budget(no_deadline());
  while (timer.KeepRunning()) {
    benchmark::DoNotOptimize(repair::minimum_hitting_sets(clauses, allowed, 1, budget));
  }
}
BENCHMARK(hitting_set)->Arg(20)->Arg(200)->Unit(benchmark::kMillisecond);

void whole_repair(benchmark::State& timer, const std::string& path, bool weak) {
  const std::string source = project_file(path);
  while (timer.KeepRunning()) {
    engine::Budget budget;
    if (driver::repair_model(path, source, {.weak = weak}, budget).verdict !=
        driver::RepairVerdict::Repaired) {
      timer.SkipWithError("not repaired");
    }
  }
}
BENCHMARK_CAPTURE(whole_repair, banking, "samples/banking.ainf", false)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(whole_repair, banking_weak, "samples/banking.ainf", true)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(whole_repair, queue, "samples/paper/double_lock_queue.ainf", false)
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace ainfc
