#include "engine/explore/interpret/interpreter.hpp"

namespace ainfc::explore {
namespace {

/// What a lock goes by in the events of a step. No address or handle is a plain number.
Value lock_subject(std::uint8_t lock) { return Value::known(-lock); }

}  // namespace

/// The footprint's share of data, lifetimes and the weak lock comes from the slots that hold them,
/// which no instruction can get round.
void Interpreter::account_for(const ir::Effects& effects) {
  const bool ends_thread = (effects.writes & ir::kThreadEnd) != 0;
  if (ends_thread && thread_.depth() > 1) return;
  // A wait shows only once it is passed.
  const bool may_wait =
      is_in_wait_condition() || (effects.reads & (ir::kThreadEnd | ir::kWeakLock)) != 0;
  if (effects.is_visible() && !may_wait) path_.is_local_so_far = false;

  // A daemon's new thread can make a finished model unfinished, so its order with an end matters.
  const bool depends_on_ends = (effects.reads & ir::kThreadEnd) != 0 ||
                               ((effects.writes & ir::kNewThread) != 0 && thread_.info.is_daemon);
  if (ends_thread) context_.reader.note_footprint({.reads = Footprint::kThreadEnds});
  if (depends_on_ends) context_.reader.note_footprint({.writes = Footprint::kThreadEnds});
  if (env_.survey == Survey::Races) log_effects(effects);
}

void Interpreter::log_effects(const ir::Effects& effects) {
  constexpr std::uint8_t kLocks = ir::kStrongLock | ir::kWeakLock;
  if (((effects.reads | effects.writes) & ir::kData) != 0) {
    if (!env_.code.function_at(thread_.pc()).is_generated) log_access(effects);
  } else if ((effects.reads & kLocks) != 0) {
    path_.record(StepEvent::Kind::Acquire, lock_subject(effects.reads & kLocks));
  } else if ((effects.writes & kLocks) != 0) {
    path_.record(StepEvent::Kind::Release, lock_subject(effects.writes & kLocks));
  } else if ((effects.reads & ir::kThreadEnd) != 0) {
    const auto& join = std::get<ir::Join>(env_.code.at(thread_.pc()).operation);
    path_.record(StepEvent::Kind::Acquire, thread_.value_of(join.thread));
  } else if ((effects.writes & ir::kThreadEnd) != 0) {
    path_.record(StepEvent::Kind::Release, own_handle());
  }
}

/// An access is logged before it is checked, since one to a deleted object races with the `delete`.
void Interpreter::log_access(const ir::Effects& effects) {
  Value address;
  ir::TypeId type = ir::kVoidType;
  if (effects.place == nullptr) {
    const auto& release = std::get<ir::Release>(env_.code.at(thread_.pc()).operation);
    address = thread_.value_of(release.pointer);
    type = release.pointee;
  } else if (const ir::Place& place = *effects.place; place.root == ir::Root::Global) {
    address = address_of(place);
    type = place.type;
  } else if (!thread_[place.base].is_zero()) {
    address = thread_[place.base].plus(offset_of(place));
    type = place.type;
  }
  if (address.is_zero()) return;

  const bool is_write = (effects.writes & ir::kData) != 0;
  const bool is_atomic = in_stdlib() || thread_.strong_depth > 0;
  for (std::uint32_t cell = 0; cell < env_.program.cells(type); ++cell) {
    if (!is_in_wait_condition()) {
      path_.record(is_write ? StepEvent::Kind::Write : StepEvent::Kind::Read, address.plus(cell),
                   is_atomic);
    }
    if (!is_write && (in_stdlib() || is_in_wait_condition())) {
      path_.record(StepEvent::Kind::Acquire, address.plus(cell));
    }
  }
}

/// A thread that has waited at the opening of a `satomic` block enters the block only now.
void Interpreter::log_resumption() {
  if (thread_.info.stop == Stop::Entry) path_.record(StepEvent::Kind::Acquire, own_handle());
  if (thread_.strong_depth > 0)
    path_.record(StepEvent::Kind::Acquire, lock_subject(ir::kStrongLock));
}

Value Interpreter::own_handle() {
  return Value::handle(context_.reader.position(), thread_.info.is_named);
}

}  // namespace ainfc::explore
