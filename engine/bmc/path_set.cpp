#include "engine/bmc/path_set.hpp"

#include <algorithm>

namespace ainfc::bmc {
namespace {

/// Completes a position whose last frame already names the first `kept` loops around its block.
void extend_position(UnrolledPc& position, const Frame& frame, std::size_t kept) {
  for (const ir::BlockId head : std::span(frame.flow->loops(frame.block)).subspan(kept)) {
    position.insert(position.end(), {frame.flow->rank(head), 0});
  }
  position.insert(position.end(), {frame.flow->rank(frame.block), 0});
}

template <class Part>
Value select_part(Values& values, const std::vector<PathSet>& paths, Part part) {
  std::vector<Guarded<Value>> choices;
  choices.reserve(paths.size());
  for (const PathSet& path : paths) choices.push_back({path.guard, part(path)});
  return values.select(std::move(choices));
}

void merge_frames(Values& values, std::vector<PathSet>& paths, std::size_t level) {
  Frame& merged = paths.front().frames[level];
  const bool is_in_call = level + 1 < paths.front().frames.size();
  const ir::LiveRegisters& live = merged.flow->live(merged.block, merged.index);
  for (const ir::RegisterRun& run : is_in_call ? live.across : live.before) {
    for (ir::Register reg = run.first; reg < run.first + run.count; ++reg) {
      merged.registers[reg] = select_part(
          values, paths, [&](const PathSet& path) { return path.frames[level].registers[reg]; });
    }
  }
  for (const PathSet& other : std::span(paths).subspan(1)) {
    for (const auto& [counter, rounds] : other.frames[level].loops) {
      if (merged.loops[counter].is_behind(rounds)) merged.loops[counter] = rounds;
    }
  }
}

}  // namespace

Value PathSet::get(const ir::Operand& operand, std::uint32_t offset) const {
  if (!operand.is_register) return Value::known(operand.value);
  return frames.back().registers[operand.reg() + offset];
}

void PathSet::call(const ir::Function& function, const Flow& flow, std::vector<Value> arguments) {
  arguments.resize(function.register_count);
  frames.push_back({.function = &function, .flow = &flow, .registers = std::move(arguments)});
  extend_position(position, top(), 0);
}

void PathSet::leave() {
  position.resize(position.size() - (2 * top().flow->loops(top().block).size()) - 2);
  frames.pop_back();
}

void PathSet::jump(ir::BlockId target) {
  Frame& frame = top();
  const auto& from = frame.flow->loops(frame.block);
  const auto& to = frame.flow->loops(target);
  const auto kept = static_cast<std::size_t>(std::ranges::mismatch(from, to).in1 - from.begin());
  position.resize(position.size() - (2 * (from.size() - kept)) - 2);
  if (kept > 0 && to[kept - 1] == target) ++position.back();
  frame.block = target;
  frame.index = 0;
  extend_position(position, frame, kept);
}

PathSet merge(smt::Terms& terms, Values& values, std::vector<PathSet> paths) {
  PathSet& merged = paths.front();
  if (paths.size() == 1) return std::move(merged);
  for (std::size_t level = 0; level < merged.frames.size(); ++level) {
    merge_frames(values, paths, level);
  }
  for (Term PathSet::* flag : {&PathSet::in_first_step, &PathSet::touched,
                               &PathSet::touched_before_await, &PathSet::has_guessed}) {
    merged.*flag = values.truth(select_part(
        values, paths, [&](const PathSet& path) { return values.of_term(path.*flag); }));
  }
  std::vector<Guarded<const Memory*>> memories;
  Term guard = kFalse;
  for (const PathSet& path : paths) {
    memories.push_back({path.guard, &path.memory});
    guard = terms.either(guard, path.guard);
    std::erase_if(merged.joined, [&](ThreadIndex index) { return !path.joined.contains(index); });
  }
  merged.memory = Memory::merge(values, memories);
  merged.guard = guard;
  return std::move(merged);
}

}  // namespace ainfc::bmc
