#include "driver/placement/call_graph.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "ir/dataflow.hpp"

namespace ainfc::placement {
namespace {

std::optional<ir::PointId> point_of(const ir::Operation& operation) {
  using Result = std::optional<ir::PointId>;
  return std::visit(ir::Overloaded{
                        [](const ir::Yield& yield) -> Result { return yield.point; },
                        [](const ir::Join& join) -> Result { return join.point; },
                        [](const ir::Await& await) -> Result { return await.point; },
                        [](const ir::EnterAtomic& enter) -> Result {
                          if (enter.atomicity == ir::Atomicity::Strong) return std::nullopt;
                          return enter.point;
                        },
                        [](const auto&) -> Result { return std::nullopt; },
                    },
                    operation);
}

}  // namespace

CallGraph::CallGraph(const ir::Program& program)
    : program_(program),
      summaries_(program.functions.size()),
      calls_(program.functions.size()),
      yields_and_calls_(program.functions.size()),
      points_(program.points.size()),
      predecessors_(program.functions.size()) {
  for (ir::FunctionId id = 0; id < program.functions.size(); ++id) {
    const ir::Function& function = program.functions[id];
    if (function.entry) points_[*function.entry] = Position{id};
    predecessors_[id] = ir::predecessors(function);
    for (ir::BlockId block = 0; block < function.blocks.size(); ++block) {
      const auto& instructions = function.blocks[block].instructions;
      for (std::size_t i = 0; i < instructions.size(); ++i) index({id, block, i});
    }
    // A call runs when its arguments have been evaluated.
    std::ranges::stable_sort(yields_and_calls_[id], {}, [&](const Position& position) {
      const ir::Instruction& instruction = at(position);
      const bool is_call = std::holds_alternative<ir::Call>(instruction.operation);
      return is_call ? instruction.span.end : instruction.span.begin;
    });
  }
  summarise();
}

void CallGraph::index(const Position& position) {
  const ir::Operation& operation = at(position).operation;
  const auto* call = std::get_if<ir::Call>(&operation);
  if (call) calls_[call->callee].push_back(position);
  if (call || std::holds_alternative<ir::Yield>(operation)) {
    yields_and_calls_[position.function].push_back(position);
  }
  if (const auto point = point_of(operation)) points_[*point] = position;
}

const ir::Instruction& CallGraph::at(const Position& position) const {
  return program_.functions[position.function].blocks[position.block].instructions[position.index];
}

Summary CallGraph::summary(const ir::Instruction& instruction) const {
  const Summary touch{.touches = true};
  const Summary wait{.touches = true, .waits = true};
  return std::visit(
      ir::Overloaded{
          [&](const ir::Load& load) { return Summary{program_.is_shared(load.place)}; },
          [&](const ir::Store& store) { return Summary{program_.is_shared(store.place)}; },
          [](const ir::Release& release) { return Summary{release.storage == ir::Storage::Heap}; },
          [&](const ir::Spawn&) { return touch; },
          [&](const ir::Assume&) { return touch; },
          [&](const ir::Join&) { return wait; },
          [&](const ir::Await&) { return wait; },
          [&](const ir::EnterAtomic& enter) {
            return enter.atomicity == ir::Atomicity::Weak ? wait : touch;
          },
          [&](const ir::LeaveAtomic&) { return touch; },
          [](const ir::Yield&) { return Summary{.yields = true, .always_yields = true}; },
          [&](const ir::Call& call) {
            return program_.functions[call.callee].is_generated ? Summary{}
                                                                : summaries_[call.callee];
          },
          [](const auto&) { return Summary{}; },
      },
      instruction.operation);
}

bool CallGraph::always_yields(ir::FunctionId function) const {
  const std::vector<ir::Block>& blocks = program_.functions[function].blocks;
  std::vector<bool> seen(blocks.size());
  for (std::vector<ir::BlockId> pending{0}; !pending.empty();) {
    const ir::BlockId id = pending.back();
    pending.pop_back();
    if (seen[id]) continue;
    seen[id] = true;
    const auto& instructions = blocks[id].instructions;
    if (std::ranges::any_of(instructions,
                            [&](const auto& i) { return summary(i).always_yields; })) {
      continue;
    }
    if (std::holds_alternative<ir::Return>(instructions.back().operation)) return false;
    std::ranges::copy(ir::successors(blocks[id]), std::back_inserter(pending));
  }
  return true;
}

void CallGraph::summarise() {
  std::set<ir::FunctionId> pending;
  for (ir::FunctionId id = 0; id < summaries_.size(); ++id) pending.insert(id);
  while (!pending.empty()) {
    const ir::FunctionId id = pending.extract(pending.begin()).value();
    Summary total;
    for (const ir::Block& block : program_.functions[id].blocks) {
      for (const ir::Instruction& instruction : block.instructions) {
        const Summary part = summary(instruction);
        total = {total.touches || part.touches, total.waits || part.waits,
                 total.yields || part.yields};
      }
    }
    total.always_yields = total.yields && always_yields(id);
    if (std::exchange(summaries_[id], total) == total) continue;
    for (const Position& call : calls_[id]) pending.insert(call.function);
  }
}

std::vector<Position> CallGraph::sites_of(const Position& position) const {
  std::vector<Position> sites;
  std::set<ir::FunctionId> seen;
  for (std::vector<Position> pending{position}; !pending.empty();) {
    const Position next = pending.back();
    pending.pop_back();
    const ir::Function& function = program_.functions[next.function];
    if (function.span.file == ir::kMainFile && !function.is_generated) {
      sites.push_back(next);
    } else if (seen.insert(next.function).second) {
      std::ranges::copy(calls_[next.function], std::back_inserter(pending));
    }
  }
  std::ranges::sort(sites, {}, [&](const Position& site) { return at(site).span; });
  return sites;
}

std::vector<Position> CallGraph::successors(const Position& position) const {
  const ir::Block& block = program_.functions[position.function].blocks[position.block];
  if (position.index + 1 < block.instructions.size()) {
    return {{position.function, position.block, position.index + 1}};
  }
  if (const auto* await = std::get_if<ir::Await>(&block.instructions.back().operation)) {
    return {{position.function, await->next}};
  }
  std::vector<Position> next;
  for (const ir::BlockId id : ir::successors(block)) next.push_back({position.function, id});
  return next;
}

std::vector<Position> CallGraph::predecessors(const Position& position) const {
  if (position.index > 0) return {{position.function, position.block, position.index - 1}};
  std::vector<Position> previous;
  for (const ir::BlockId id : predecessors_[position.function][position.block]) {
    const ir::Block& block = program_.functions[position.function].blocks[id];
    previous.push_back({position.function, id, block.instructions.size() - 1});
  }
  return previous;
}

}  // namespace ainfc::placement
