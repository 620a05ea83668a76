#pragma once

#include <map>
#include <optional>
#include <vector>

#include "engine/bmc/footprint.hpp"
#include "engine/bmc/record.hpp"
#include "engine/bmc/world.hpp"

namespace ainfc::bmc {

/// A thread that is not running. Its path's memory is that of the moment when it stopped.
struct Stand {
  Slot thread = 0;
  std::optional<ir::PointId> point;
  Path path;
};

struct TurnResult {
  std::vector<Stand> stands;  ///< Where the turn can leave the thread.
  std::vector<Stand> started;
  std::vector<Guarded<Memory>> exits;  ///< The turn is over, and the execution goes on.
  Term blocked = kFalse;               ///< The thread cannot take a step.
  Term blocked_by_guess = kFalse;      ///< That is known only for the lowest inputs.
  Term stops_at_yield = kFalse;
  std::vector<Guarded<Value>> awaited;  ///< The thread whose end or lock it is blocked on.
  Footprint all_steps;
  Footprint first_step;
};

/// Encodes any number of steps of one thread, from wherever it may stand. A path ends where it
/// fails, is discarded or is cut off, so nothing happens after those.
class Turn {
 public:
  enum class Purpose : std::uint8_t {
    Run,
    Probe,  ///< Goes only as far as it takes to know TurnResult::blocked.
  };

  Turn(World& world, Slot thread, Purpose purpose, Record& record);

  void resume(const Stand& stand, Term guard, const Memory& memory);
  TurnResult run();

 private:
  using Access = Footprint::Access;
  using Target = Guarded<Cell>;

  // turn.cpp: the order of paths, and control flow.
  void enqueue(Path path);
  void follow(Path& path);
  void narrow(Path& path, Term condition);
  void fail_if(Path& path, Term condition, engine::ViolationKind kind);
  void cut_off(Path& path, engine::Bound bound, std::uint64_t limit, bool is_final);
  void go_to(Path path, ir::BlockId target);
  std::vector<Value> operands(const Path& path, const std::vector<ir::Operand>& list) const;

  // These tell whether the path goes straight on to its next instruction.
  bool execute(Path& path, const ir::Assume& op);
  bool execute(Path& path, const ir::Assert& op);
  bool execute(Path& path, const ir::Print& op);
  bool execute(Path& path, const ir::LoopRound& op);
  bool execute(Path& path, const ir::Jump& op);
  bool execute(Path& path, const ir::Branch& op);
  bool execute(Path& path, const ir::Call& op);
  bool execute(Path& path, const ir::Return& op);

  // turn_data.cpp
  Value read(const Path& path, Cell cell, Term when = kTrue);
  void write(Path& path, Cell cell, Value value, Term when = kTrue);
  void note(const Path& path, Cell cell, Access access, Term when);
  void touch(Path& path, const ir::Place& place) const;
  Term exists(const Path& path, const Object& object, Term when);
  std::vector<Target> locate(Path& path, const ir::Place& place);
  std::vector<Target> dereference(Path& path, Value pointer);
  bool execute(Path& path, const ir::Move& op);
  bool execute(Path& path, const ir::Binary& op);
  bool execute(Path& path, const ir::Load& op);
  bool execute(Path& path, const ir::Store& op);
  bool execute(Path& path, const ir::AddressOf& op);
  bool execute(Path& path, const ir::Allocate& op);
  bool execute(Path& path, const ir::Release& op);
  bool execute(Path& path, const ir::Nondet& op);

  // turn_threads.cpp
  Value handle() const { return Value::known(thread_ + 1); }
  Term is_locked_out(const Path& path, Term when);
  void refuse(Path& path, Term condition);
  void suspend(Path path, ir::PointId point);
  void end_thread(Path& path);
  void wait_until(Path& path, Term condition, ir::PointId point, const ir::Await* await = nullptr);
  void note_awaited(const Path& path, Term is_over, Value thread);
  bool rejoin(Path& path);
  bool execute(Path& path, const ir::Spawn& op);
  bool execute(Path& path, const ir::Self& op);
  bool execute(Path& path, const ir::Yield& op);
  bool execute(Path& path, const ir::Join& op);
  bool execute(Path& path, const ir::Await& op);
  bool execute(Path& path, const ir::EnterAtomic& op);
  bool execute(Path& path, const ir::LeaveAtomic& op);

  World& world_;
  smt::Terms& terms_;
  Values& values_;
  Slot thread_;
  Purpose purpose_;
  Record& record_;
  TurnResult result_;
  /// Paths that are waking come first: they have to be past their waits before they merge.
  std::map<std::pair<bool, Position>, std::vector<Path>> queue_;
  std::vector<Value> compared_;  ///< The operands of the comparisons since the last jump.
};

}  // namespace ainfc::bmc
