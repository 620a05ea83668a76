// An axiom only reads memory, so only a write to something that it reads can falsify it. Assuming
// the axioms at the start, and in the same step as each such write, therefore discards exactly the
// executions in which one is ever false. Aliasing is overestimated: any pointer may reach any
// object, and any global whose address is taken. A needless call finds the axioms still true.

#include "ir/passes/axioms.hpp"

#include "ir/passes/builder.hpp"
#include "ir/passes/call_graph.hpp"
#include "ir/queries.hpp"

namespace ainfc::ir {
namespace {

/// The memory that the axioms may read.
struct ReadSet {
  std::vector<bool> globals;  ///< By GlobalId.
  bool has_pointer_targets = false;

  bool overlaps(const Place& place) const {
    return place.root == Root::Pointer ? has_pointer_targets
                                       : place.root == Root::Global && globals[place.base];
  }
};

ReadSet read_by_axioms(const Program& program) {
  ReadSet reads{std::vector<bool>(program.globals.size())};
  bool reads_pointer = false;
  for (const FunctionId id : CallGraph(program).with_callees({*program.axioms})) {
    for_each_operation<Load>(program.functions[id], [&](const Load& load, const Span& /*span*/) {
      if (load.place.root == Root::Global) reads.globals[load.place.base] = true;
      reads_pointer |= load.place.root == Root::Pointer;
    });
  }
  reads.has_pointer_targets = reads_pointer;
  for (GlobalId id = 0; id < program.globals.size(); ++id) {
    if (!program.globals[id].is_address_taken || program.globals[id].is_const) continue;
    reads.has_pointer_targets |= reads.globals[id];
    if (reads_pointer) reads.globals[id] = true;
  }
  return reads;
}

}  // namespace

bool assume_axioms(Program& program) {
  if (!program.axioms) return false;
  const ReadSet reads = read_by_axioms(program);
  const Call assume{std::nullopt, *program.axioms, {}};
  const auto before_main = [&](Builder& code, const Instruction& each) {
    const auto* call = std::get_if<Call>(&each.operation);
    if (call != nullptr && call->callee == program.main) code.emit(assume, each.span);
    code.emit(each.operation, each.span);
  };
  const auto after_writes = [&](Builder& code, const Instruction& each) {
    code.emit(each.operation, each.span);
    const auto* store = std::get_if<Store>(&each.operation);
    if (store != nullptr && reads.overlaps(store->place)) code.emit(assume, each.span);
  };
  // The axioms need not hold while the globals get their first values.
  Builder::rewrite(program, program.start, before_main);
  for (FunctionId id = 0; id < program.functions.size(); ++id) {
    if (id != program.start && id != program.axioms) Builder::rewrite(program, id, after_writes);
  }
  return true;
}

}  // namespace ainfc::ir
