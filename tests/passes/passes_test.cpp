#include "ir/passes/passes.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "engine/replay/replay.hpp"
#include "frontend/compile.hpp"
#include "ir/passes/builder.hpp"
#include "ir/passes/call_graph.hpp"
#include "ir/printer.hpp"
#include "ir/validator.hpp"

namespace ainfc::ir {
namespace {

using Flaws = std::vector<std::string>;

Program program_of(const std::string& text) {
  return frontend::compile("model.ainf", text).program.value();
}

Program nested_loops() {
  return program_of("int x; void main() { while (x < 3) { do { x++; } while (x < 2); x++; } }");
}

/// Puts a branch before each store, which splits its block in three.
void branch_before_stores(Builder& code, const Instruction& each) {
  if (std::holds_alternative<Store>(each.operation)) {
    const Builder::Label detour = code.new_label();
    const Builder::Label next = code.new_label();
    code.emit(Branch{Operand::in(code.temporary()), detour, next}, each.span);
    code.place(detour);
    code.place(next);
  }
  code.emit(each.operation, each.span);
}

/// Starts a ghost thread that sets a ghost global, before `main` runs.
void add_ghost_thread(Program& program, bool is_daemon) {
  const Place seen{Root::Global, static_cast<GlobalId>(program.globals.size())};
  program.globals.push_back({.name = "<seen>", .is_ghost = true});
  const FunctionId ghost = add_ghost_function(program, "<ghost>");
  add_thread_entry(program, ghost, {});
  Builder body(program.loops, program.functions[ghost]);
  body.emit(Store{seen, Operand::constant(1)}, {});
  body.finish({}, {});
  Builder::rewrite(program, program.start, [&](Builder& code, const Instruction& each) {
    if (std::holds_alternative<Call>(each.operation)) {
      code.emit(Spawn{code.temporary(), ghost, {}, is_daemon}, each.span);
    }
    code.emit(each.operation, each.span);
  });
}

TEST(Rewrite, ChangesNothingByItself) {
  Program program = nested_loops();
  const std::string before = to_text(program);
  Builder::rewrite(program, program.main, [](Builder& code, const Instruction& each) {
    code.emit(each.operation, each.span);
  });
  EXPECT_EQ(to_text(program), before);
}

TEST(Rewrite, KeepsSplitBlocksInTheirLoops) {
  Program program = nested_loops();
  const std::size_t blocks = program.functions[program.main].blocks.size();
  Builder::rewrite(program, program.main, branch_before_stores);
  EXPECT_GT(program.functions[program.main].blocks.size(), blocks);
  EXPECT_EQ(validate(program), Flaws());
}

TEST(Validator, FindsEachBlockThatIsLeftOutOfItsLoop) {
  const Program sound = nested_loops();
  const std::vector<Block>& blocks = sound.functions[sound.main].blocks;
  for (BlockId id = 0; id < blocks.size(); ++id) {
    if (!blocks[id].loop) continue;
    Program broken = sound;
    broken.functions[sound.main].blocks[id].loop = sound.loops[*blocks[id].loop].outer;
    EXPECT_NE(validate(broken), Flaws()) << "block " << id;
  }
}

TEST(Validator, FindsBrokenLoopTables) {
  Program program = nested_loops();
  program.loops[1].depth = 1;
  EXPECT_NE(validate(program).at(0).find("a loop of the wrong depth"), std::string::npos);
  program.loops.pop_back();
  EXPECT_EQ(validate(program).at(0), "main: no such loop");
}

TEST(Passes, AFlawNamesThePassThatMadeIt) {
  Program program = nested_loops();
  const std::array passes{Pass{"careless", [](Program& target) {
                                 add_ghost_thread(target, false);
                                 return true;
                               }}};
  try {
    run_passes(program, passes);
    FAIL() << "the flaw went unnoticed";
  } catch (const std::logic_error& error) {
    EXPECT_STREQ(error.what(), "after the pass `careless`: <start>: a ghost that is no daemon");
  }
}

TEST(CallGraph, FollowsCallsButNotSpawns) {
  const CallGraph graph(program_of(
      "void a() { b(); } void b() { a(); } void c() { a(); } void main() { async c(); }"));
  EXPECT_EQ(graph.with_callers({1}), (std::set<FunctionId>{0, 1, 2}));
  EXPECT_EQ(graph.with_callees({0}), (std::set<FunctionId>{0, 1}));
  EXPECT_EQ(graph.with_callees({3}), (std::set<FunctionId>{3}));
}

TEST(Ghosts, StayOutOfTraces) {
  Program program = program_of("int x; void worker() { x = 1; } void main() { async worker(); }");
  add_ghost_thread(program, true);
  ASSERT_EQ(validate(program), Flaws());
  engine::Budget budget;
  const auto trace =
      std::get<replay::Trace>(replay::replay(program, {}, engine::Schedule{{0, 1, 2}}, budget));
  EXPECT_EQ(trace.threads[2].name, "worker#1");
  EXPECT_EQ(
      std::ranges::count(trace.steps[0].events, replay::EventKind::Spawn, &replay::Event::kind), 1);
  EXPECT_TRUE(trace.steps[1].events.empty());
  ASSERT_EQ(trace.final_globals.size(), 1U);
  EXPECT_EQ(trace.final_globals[0].name, "x");
}

}  // namespace
}  // namespace ainfc::ir
