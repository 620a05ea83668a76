#include "driver/placement/source_model.hpp"

#include <algorithm>
#include <set>

#include "ir/passes/call_graph.hpp"

namespace ainfc::placement {

ir::FunctionId SourceModel::function_of(const Stretch& stretch) const {
  return *ast::function_at(file(), stretch.first->span)->id;
}

PointSet SourceModel::yields_in(const Stretch& stretch) const {
  const auto& own = graph_.yields_and_calls(function_of(stretch));
  std::vector<InstructionId> pending;  // The next to run is last.
  std::copy_if(
      own.rbegin(), own.rend(), std::back_inserter(pending),
      [&](const InstructionId& position) { return stretch.holds(graph_.at(position).span); });
  PointSet yields;
  std::set<ir::FunctionId> entered;
  bool is_leading =
      is_preemptive() && !stretch.first->is_loop() && !stretch.first->is_cooperative();
  while (!pending.empty()) {
    const ir::Operation& operation = graph_.at(pending.back()).operation;
    pending.pop_back();
    if (const auto* yield = std::get_if<ir::Yield>(&operation)) {
      if (!is_leading || !program().points[yield->point].is_inserted) yields.insert(yield->point);
      is_leading = false;
    } else if (const auto callee = std::get<ir::Call>(operation).callee;
               entered.insert(callee).second) {
      const auto& inner = graph_.yields_and_calls(callee);
      pending.insert(pending.end(), inner.rbegin(), inner.rend());
    }
  }
  return yields;
}

bool SourceModel::holds_sync_yield(const Stretch& stretch) const {
  return std::ranges::any_of(yields_in(stretch),
                             [&](ir::PointId id) { return program().points[id].is_sync; });
}

Layout SourceModel::likely_needed(Layout layout) const {
  ir::CallGraph outside_blocks(program().functions.size());
  for (ir::FunctionId id = 0; id < program().functions.size(); ++id) {
    for (const InstructionId& position : graph_.calls_of(id)) {
      const auto holds_call = [&](const Stretch& block) {
        return block.holds(graph_.at(position).span);
      };
      if (std::ranges::none_of(layout, holds_call)) outside_blocks.add_call(position.function, id);
    }
  }
  std::vector<ir::FunctionId> threads;
  for (const auto& function : file().functions) {
    if (function->is_spawned && function->id) threads.push_back(*function->id);
  }
  const std::set<ir::FunctionId> exposed = outside_blocks.with_callees(std::move(threads));
  std::erase_if(layout,
                [&](const Stretch& block) { return !exposed.contains(function_of(block)); });
  return layout;
}

}  // namespace ainfc::placement
