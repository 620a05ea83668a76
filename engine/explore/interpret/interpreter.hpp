#pragma once

#include "engine/explore/base/heuristics.hpp"
#include "engine/explore/interpret/path.hpp"

namespace ainfc::explore {

/// Gives the IR its meaning: runs one path from where its thread stands until the path has an end.
class Interpreter {
 public:
  Interpreter(StepContext& context, Path& path)
      : context_(context), env_(context.query.env), path_(path), thread_(path.thread) {}

  /// Leaves the switch point that the thread stands at. Copies of a path have done so already.
  void resume();
  void run();

 private:
  // In interpreter.cpp: values and control flow.
  void execute(const ir::Move& op);
  void execute(const ir::Binary& op);
  void execute(const ir::Nondet& op);
  void execute(const ir::Assume& op);
  void execute(const ir::Assert& op);
  void execute(const ir::LoopRound& op);
  void execute(const ir::Jump& op);
  void execute(const ir::Branch& op);
  void execute(const ir::Call& op);
  void execute(const ir::Return& op);
  void define(ir::Register target, Value value);
  const Values& evaluate(const std::vector<ir::Operand>& operands);
  bool in_stdlib() const;
  void discard_unless(Value condition);
  void go_to(ir::BlockId block);

  // In interpreter_effects.cpp: what follows from an instruction's ir::Effects.
  void account_for(const ir::Effects& effects);
  void log_effects(const ir::Effects& effects);
  void log_access(const ir::Effects& effects);
  void log_resumption();
  Value own_handle();

  // In interpreter_output.cpp: only to list endings.
  void execute(const ir::Print& op);
  void output_text(const std::string& text);
  void output_value(Value value);
  Position next_thread_number();

  // In interpreter_memory.cpp.
  void execute(const ir::Load& op);
  void execute(const ir::Store& op);
  void execute(const ir::AddressOf& op);
  void execute(const ir::Allocate& op);
  void execute(const ir::Release& op);
  std::uint32_t offset_of(const ir::Place& place);
  Value address_of(const ir::Place& place);
  CellLocation locate(Value address) const;
  void note_touch(const ir::Place& place);
  void note_change(Value address, const Values& written);
  bool is_in_wait_condition() const;

  // In interpreter_threads.cpp.
  void execute(const ir::Spawn& op);
  void execute(const ir::Self& op);
  void execute(const ir::Yield& op);
  void execute(const ir::Join& op);
  void execute(const ir::Await& op);
  void execute(const ir::EnterAtomic& op);
  void execute(const ir::LeaveAtomic& op);
  void end_thread();
  void wait(Stop stop, ir::PointId point, Pc retry);
  void suspend(Stop stop, ir::PointId point, Pc resume_at);
  void touch();
  void pass_wait();
  bool is_lock_taken_by_other();
  void set_lock(bool is_taken);
  void note_awaited(Value thread, bool is_joining);

  StepContext& context_;
  Environment& env_;
  Path& path_;
  Thread& thread_;
  Values operands_;
};

}  // namespace ainfc::explore
