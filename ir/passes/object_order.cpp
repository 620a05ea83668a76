#include "ir/passes/object_order.hpp"

#include <algorithm>
#include <set>

#include "ir/layout.hpp"
#include "ir/queries.hpp"

namespace ainfc::ir {

bool mark_ordered_objects(Program& program) {
  std::set<TypeId> pointees;
  for_each_operation<Binary>(program, [&](const Binary& op, const Span& /*span*/) {
    if (op.orders_pointers()) pointees.insert(op.pointee);
  });
  if (pointees.empty()) return false;
  for (Function& function : program.functions) {
    for (Block& block : function.blocks) {
      for (Instruction& instruction : block.instructions) {
        auto* op = std::get_if<Allocate>(&instruction.operation);
        if (op == nullptr) continue;
        op->is_ordered = std::ranges::any_of(
            pointees, [&](TypeId pointee) { return can_hold(program, op->type, pointee); });
      }
    }
  }
  return true;
}

}  // namespace ainfc::ir
