#include "engine/explore/step/code.hpp"

#include <algorithm>
#include <boost/dynamic_bitset.hpp>
#include <ranges>
#include <set>
#include <utility>

namespace ainfc::explore {
namespace {

using RegisterSet = boost::dynamic_bitset<>;

/// What is known of the future at the start of a block.
struct BlockFuture {
  RegisterSet live;
  bool can_return = false;

  bool operator==(const BlockFuture&) const = default;
};

RegisterRuns runs_of(const RegisterSet& registers) {
  RegisterRuns runs;
  for (auto at = registers.find_first(); at != RegisterSet::npos; at = registers.find_next(at)) {
    if (runs.empty() || runs.back().first + runs.back().count != at) {
      runs.push_back({static_cast<ir::Register>(at), 0});
    }
    ++runs.back().count;
  }
  return runs;
}

void forget(RegisterSet& live, const ir::RegisterRun& run) { live.reset(run.first, run.count); }

void step_back(const ir::Program& program, const ir::Operation& operation, RegisterSet& live) {
  // A copy that nobody reads keeps nothing alive, such as the handle in an unused `t = async f()`.
  const auto* move = std::get_if<ir::Move>(&operation);
  if (move != nullptr && !live[move->target]) return;
  const ir::RegisterUse use = ir::register_use(program, operation);
  forget(live, use.overwritten);
  for (const ir::RegisterRun& run : use.read) live.set(run.first, run.count, true);
}

BlockFuture future_after(const ir::Block& block, const std::vector<BlockFuture>& futures) {
  BlockFuture after{RegisterSet(futures.front().live.size()),
                    std::holds_alternative<ir::Return>(block.instructions.back().operation)};
  for (const ir::BlockId next : ir::successors(block)) {
    after.live |= futures[next].live;
    after.can_return = after.can_return || futures[next].can_return;
  }
  return after;
}

std::vector<BlockFuture> solve_futures(const ir::Program& program, const ir::Function& function) {
  std::vector<std::vector<ir::BlockId>> predecessors(function.blocks.size());
  std::set<ir::BlockId, std::greater<>> pending;
  for (ir::BlockId block = 0; block < function.blocks.size(); ++block) {
    for (const ir::BlockId next : ir::successors(function.blocks[block])) {
      predecessors[next].push_back(block);
    }
    pending.insert(block);
  }
  std::vector<BlockFuture> futures(function.blocks.size(), {RegisterSet(function.register_count)});
  while (!pending.empty()) {
    const ir::BlockId block = pending.extract(pending.begin()).value();
    const auto& instructions = function.blocks[block].instructions;
    BlockFuture future = future_after(function.blocks[block], futures);
    for (const ir::Instruction& instruction : std::views::reverse(instructions)) {
      step_back(program, instruction.operation, future.live);
    }
    if (future == futures[block]) continue;
    futures[block] = std::move(future);
    pending.insert(predecessors[block].begin(), predecessors[block].end());
  }
  return futures;
}

}  // namespace

Code::Code(const ir::Program& program)
    : program_(program), block_starts_(program.functions.size()) {
  for (ir::FunctionId function = 0; function < program.functions.size(); ++function) {
    for (const ir::Block& block : program.functions[function].blocks) {
      block_starts_[function].push_back(size());
      for (const ir::Instruction& instruction : block.instructions) {
        sites_.push_back({&instruction, function});
      }
    }
    analyse(function);
  }
  for (Pc pc = 0; pc < size(); ++pc) {
    const auto* wait = std::get_if<ir::Await>(&at(pc).operation);
    uses_self_ = uses_self_ || std::holds_alternative<ir::Self>(at(pc).operation);
    if (wait != nullptr) mark_wait_condition(jump(pc, wait->retry));
  }
}

void Code::mark_wait_condition(Pc pc) {
  for (std::vector<Pc> pending{pc}; !pending.empty();) {
    pc = pending.back();
    pending.pop_back();
    if (std::exchange(sites_[pc].computes_wait, true)) continue;
    std::visit(ir::Overloaded{
                   [&](const ir::Jump& op) { pending.push_back(jump(pc, op.target)); },
                   [&](const ir::Branch& op) {
                     pending.insert(pending.end(), {jump(pc, op.if_true), jump(pc, op.if_false)});
                   },
                   [](const ir::Await& /*op*/) {},
                   [&](const auto& /*op*/) { pending.push_back(pc + 1); },
               },
               at(pc).operation);
  }
}

void Code::analyse(ir::FunctionId function) {
  const auto& blocks = program_.functions[function].blocks;
  const auto futures = solve_futures(program_, program_.functions[function]);
  for (ir::BlockId block = 0; block < blocks.size(); ++block) {
    BlockFuture future = future_after(blocks[block], futures);
    for (std::size_t index = blocks[block].instructions.size(); index-- > 0;) {
      Site& site = sites_[block_starts_[function][block] + index];
      const ir::Operation& operation = site.instruction->operation;
      if (std::holds_alternative<ir::Call>(operation)) {
        forget(future.live, ir::register_use(program_, operation).overwritten);
        site.live_across = runs_of(future.live);
      }
      step_back(program_, operation, future.live);
      site.live_before = runs_of(future.live);
      site.can_return = future.can_return;
    }
  }
}

bool Code::is_live_before(Pc pc, ir::Register reg) const {
  return std::ranges::any_of(live_before(pc), [reg](const ir::RegisterRun& run) {
    return run.first <= reg && reg < run.first + run.count;
  });
}

}  // namespace ainfc::explore
