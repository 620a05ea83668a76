#include "ir/passes/slicing.hpp"

#include "ir/passes/demand.hpp"
#include "ir/queries.hpp"

namespace ainfc::ir {
namespace {

class Eraser {
 public:
  Eraser(const Demand& demand, FunctionId function, const Demand::Registers& after, Erased& erased)
      : demand_(demand), function_(function), after_(after), erased_(erased) {}

  void operator()(Move& op) { erase_unless(after_[op.target], op.source); }
  void operator()(Binary& op) {
    erase_unless(after_[op.target] || can_fail(op.op), op.left);
    erase_unless(after_[op.target] || can_fail(op.op), op.right);
  }
  void operator()(Store& op) {
    if (op.place.root == Root::Registers) {
      erase_unless(demand_.wants_registers(op.place, after_), op.source);
    } else if (!demand_.wants_memory(op.place)) {
      erase_unless(false, op.source);
      erased_.anything = erased_.shared_data = true;
    }
  }
  void operator()(Call& op) { erase_arguments(op.callee, op.arguments); }
  void operator()(Spawn& op) { erase_arguments(op.callee, op.arguments); }
  void operator()(Return& op) {
    for (Operand& value : op.values) erase_unless(demand_.wants_result(function_), value);
  }
  void operator()(Print& op) {
    erased_.anything |= !op.items.empty();
    op.items.clear();
  }
  void operator()(auto& /*op*/) {}

 private:
  void erase_unless(bool is_wanted, Operand& operand) {
    if (is_wanted) return;
    erased_.anything |= operand.is_register;
    operand = Operand::constant(0);
  }

  void erase_arguments(FunctionId callee, std::vector<Operand>& arguments) {
    for (std::size_t cell = 0; cell < arguments.size(); ++cell) {
      erase_unless(demand_.wants_argument(callee, cell), arguments[cell]);
    }
  }

  const Demand& demand_;
  FunctionId function_;
  const Demand::Registers& after_;
  Erased& erased_;
};

}  // namespace

bool mark_steering_inputs(Program& program) {
  bool has_inputs = false;
  for_each_operation<Nondet>(program, [&](const auto&, const auto&) { has_inputs = true; });
  if (!has_inputs) return false;
  for (const Demand::Uses uses : {Demand::Uses::Indices, Demand::Uses::Branches}) {
    Demand demand(program, uses);
    for (FunctionId id = 0; id < program.functions.size(); ++id) {
      if (id == program.start) continue;
      demand.for_each_operation(id, program.functions[id], [](Operation& op, const auto& after) {
        if (auto* input = std::get_if<Nondet>(&op)) input->steers |= after[input->target];
      });
    }
  }
  return true;
}

Erased erase_unused_values(Program& program) {
  Erased erased;
  Demand demand(program, Demand::Uses::All);
  if (!demand.is_complete()) return erased;
  std::vector<Function> functions = program.functions;
  for (FunctionId id = 0; id < functions.size(); ++id) {
    demand.for_each_operation(id, functions[id], [&](Operation& op, const auto& after) {
      std::visit(Eraser(demand, id, after, erased), op);
    });
  }
  program.functions = std::move(functions);
  return erased;
}

}  // namespace ainfc::ir
