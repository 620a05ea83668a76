#include "driver/placement/model.hpp"

#include <algorithm>
#include <set>

namespace ainfc::placement {

ir::FunctionId Model::function_of(const Stretch& stretch) const {
  return *ast::function_at(file(), stretch.first->span)->id;
}

PointSet Model::yields_in(const Stretch& stretch) const {
  const auto& own = graph_.yields_and_calls(function_of(stretch));
  std::vector<Position> pending;  // The next to run is last.
  std::copy_if(own.rbegin(), own.rend(), std::back_inserter(pending),
               [&](const Position& position) { return stretch.holds(graph_.at(position).span); });
  PointSet yields;
  std::set<ir::FunctionId> entered;
  bool is_leading = is_preemptive() && !stretch.first->is_loop();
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

bool Model::holds_sync_yield(const Stretch& stretch) const {
  return std::ranges::any_of(yields_in(stretch), [&](ir::PointId id) {
    const ir::Point& point = program().points[id];
    return !point.is_inserted && program().text_of(point.span).starts_with("sync");
  });
}

Layout Model::likely_needed(Layout layout) const {
  std::set<ir::FunctionId> exposed;  // Run by a started thread, outside all blocks.
  std::vector<ir::FunctionId> pending;
  for (const auto& function : file().functions) {
    if (function->is_spawned && function->id) pending.push_back(*function->id);
  }
  while (!pending.empty()) {
    const ir::FunctionId id = pending.back();
    pending.pop_back();
    if (!exposed.insert(id).second) continue;
    for (const Position& position : graph_.yields_and_calls(id)) {
      const ir::Instruction& instruction = graph_.at(position);
      const auto* call = std::get_if<ir::Call>(&instruction.operation);
      const auto holds_call = [&](const Stretch& block) { return block.holds(instruction.span); };
      if (call && std::ranges::none_of(layout, holds_call)) pending.push_back(call->callee);
    }
  }
  std::erase_if(layout,
                [&](const Stretch& block) { return !exposed.contains(function_of(block)); });
  return layout;
}

}  // namespace ainfc::placement
