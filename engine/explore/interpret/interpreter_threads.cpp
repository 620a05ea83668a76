#include "engine/explore/interpret/interpreter.hpp"

namespace ainfc::explore {

void Interpreter::resume() {
  const engine::Restriction& restriction = context_.query.restriction;
  const ThreadInfo& info = thread_.info;
  path_.is_resuming = info.stop == Stop::Wait || info.stop == Stop::Join;
  if (env_.survey == Survey::Races) log_resumption();
  if (info.stop == Stop::Yield && restriction.held.contains(info.point)) {
    if (thread_.weak_depth == 0) set_lock(false);
  } else if (restriction.guarded.contains(info.point)) {
    path_.is_local_so_far = false;
    if (is_lock_taken_by_other()) path_.end = {PathEnd::Kind::Withdrawn};
  }
}

void Interpreter::touch() { path_.has_touched = thread_.strong_depth > 0; }

void Interpreter::pass_wait() {
  path_.is_resuming = false;
  path_.is_local_so_far = false;
}

bool Interpreter::is_lock_taken_by_other() {
  return thread_.weak_depth == 0 && !path_.draft.read(kLockSlot).empty();
}

void Interpreter::set_lock(bool is_taken) { path_.draft.edit(kLockSlot).resize(is_taken ? 1 : 0); }

void Interpreter::note_awaited(Value thread, bool is_joining) {
  if (!thread.is_handle() || !(path_.is_resuming || path_.is_local_so_far)) return;
  context_.awaited = thread.index();
  context_.is_joining = is_joining;
}

void Interpreter::suspend(Stop stop, ir::PointId point, Pc resume_at) {
  // A thread may be held up at a guarded point, so it matters whether it has got there.
  if (context_.query.restriction.guarded.contains(point)) path_.is_local_so_far = false;
  thread_.info.stop = stop;
  thread_.info.point = point;
  thread_.pc() = resume_at;
  path_.end = {PathEnd::Kind::Suspended};
}

void Interpreter::wait(Stop stop, ir::PointId point, Pc retry) {
  if (path_.is_resuming) {
    path_.end = {PathEnd::Kind::StillWaiting};
    return;
  }
  if (path_.has_touched) path_.fail(engine::ViolationKind::Deadlock);
  path_.settle_unknowns();
  suspend(stop, point, retry);
}

void Interpreter::end_thread() {
  path_.settle_unknowns();
  path_.leave_loops(0);
  path_.end = {PathEnd::Kind::ThreadEnded};
}

void Interpreter::execute(const ir::Spawn& op) {
  Thread child(env_.code);
  child.info = {.point = *env_.program.functions[op.callee].entry,
                .is_daemon = op.is_daemon,
                .is_named = env_.survey == Survey::NamedEndings ||
                            env_.code.is_live_before(thread_.pc() + 1, op.target)};
  child.push_frame(op.callee, evaluate(op.arguments));
  Values content;
  child.encode(content);
  Position first = 0;
  if (env_.survey == Survey::NamedEndings) {
    first = next_thread_number();
    output_text(env_.program.functions[op.callee].name);
  }
  const auto position = path_.draft.add_thread(std::move(content), first);
  if (!position) path_.cut(engine::Bound::Threads, engine::kMaxLiveThreads);
  touch();
  const Value handle = Value::handle(*position, child.info.is_named);
  path_.record(StepEvent::Kind::Spawn, handle);
  define(op.target, handle);
}

void Interpreter::execute(const ir::Self& op) { define(op.target, own_handle()); }

void Interpreter::execute(const ir::Yield& op) {
  const engine::Restriction& restriction = context_.query.restriction;
  if (thread_.strong_depth > 0 || restriction.closed.contains(op.point)) {
    if (thread_.strong_depth == 0) context_.closed_passed.insert(op.point);
    ++thread_.pc();
    return;
  }
  path_.settle_unknowns();
  if (restriction.held.contains(op.point)) {
    if (is_lock_taken_by_other()) {
      path_.end = {PathEnd::Kind::Withdrawn};
      return;
    }
    set_lock(true);
  }
  suspend(Stop::Yield, op.point, thread_.pc() + 1);
}

void Interpreter::execute(const ir::Join& op) {
  const Value handle = thread_.value_of(op.thread);
  if (handle.is_zero()) path_.fail(engine::ViolationKind::InvalidJoin);
  if (path_.draft.status(env_.slots.thread_slot(handle.index())) != kGone) {
    note_awaited(handle, true);
    wait(Stop::Join, op.point, thread_.pc());
    return;
  }
  pass_wait();
  ++thread_.pc();
}

void Interpreter::execute(const ir::Await& op) {
  if (!path_.holds(thread_.value_of(op.condition))) {
    if (op.holder) note_awaited(thread_[*op.holder], false);
    wait(Stop::Wait, op.point, env_.code.jump(thread_.pc(), op.retry));
    return;
  }
  if (std::exchange(path_.has_touched_in_wait, false)) touch();
  pass_wait();
  thread_.pc() = env_.code.jump(thread_.pc(), op.next);
}

void Interpreter::execute(const ir::EnterAtomic& op) {
  if (op.atomicity == ir::Atomicity::Strong) {
    ++thread_.strong_depth;
  } else if (is_lock_taken_by_other()) {
    wait(Stop::Wait, op.point, thread_.pc());
    return;
  } else {
    pass_wait();
    if (thread_.weak_depth++ == 0) {
      set_lock(true);
      touch();
    }
  }
  ++thread_.pc();
}

void Interpreter::execute(const ir::LeaveAtomic& op) {
  if (op.atomicity == ir::Atomicity::Strong) {
    if (--thread_.strong_depth == 0) path_.has_touched = false;
  } else if (--thread_.weak_depth == 0) {
    set_lock(false);
  }
  ++thread_.pc();
}

}  // namespace ainfc::explore
