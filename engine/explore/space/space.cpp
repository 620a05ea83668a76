#include "engine/explore/space/space.hpp"

#include "engine/explore/interpret/stepper.hpp"
#include "engine/explore/space/wait_cycle.hpp"

namespace ainfc::explore {
namespace {

constexpr Step kNoStep{};

State initial_state(Environment& env) {
  Thread main(env.code);
  main.info = {.point = env.program.functions[env.program.start].entry.value_or(UINT32_MAX),
               .is_named = true};
  main.push_frame(env.program.start, {});
  Values content;
  main.encode(content);
  const Slot slot = env.slots.thread_slot(0);
  State state(env.slots.count());
  state[slot] = env.slots.intern(slot, content);
  return state;
}

}  // namespace

Space::Space(Environment& env, const engine::Restriction& restriction, UnknownWrites unknown_writes)
    : query_(env, restriction, unknown_writes),
      is_symmetric_(env.options.use_reductions && !env.slots.has_stray_handle()),
      initial_(initial_state(env)),
      shapes_(env.slots),
      collector_(env),
      symmetry_(env.slots) {}

const ThreadInfo* Space::thread_at(const State& state, Position position) const {
  const Slot slot = slots().thread_slots()[position];
  return slot < state.size() && state[slot] >= kAlive ? &slots().thread(state[slot]) : nullptr;
}

bool Space::is_finished(const State& state) const {
  for (Position position = 0; position < position_count(); ++position) {
    const ThreadInfo* thread = thread_at(state, position);
    if (thread != nullptr && !thread->is_daemon) return false;
  }
  return true;
}

bool Space::is_deadlocked(State& state) {
  return !find_result(state, [](Position, const Result&) { return true; }) && !is_finished(state);
}

std::optional<Position> Space::wait_cycle(State& state, bool counts_idle) {
  if (!reports_wait_cycles()) return std::nullopt;
  return find_wait_cycle(position_count(), [&](Position position) {
    const Step& next = step(state, position);
    return next.is_idle() && !counts_idle ? nullptr : &next;
  });
}

const State& Space::successor(const State& state, Position position, const Result& result,
                              bool then_sort) {
  successor_ = state;
  apply(successor_, position, result);
  if (then_sort) sort(successor_);
  return successor_;
}

const Step& Space::step(State& state, Position position) {
  state.resize(slots().count());
  const ContentId thread = state[slots().thread_slots()[position]];
  if (thread < kAlive) return kNoStep;
  if (const Step* known = cache_.find(state.data(), position, thread)) return *known;

  env().budget.check();
  const auto [step, probes] = compute_step(query_, state, position, cache_.arena());
  if (is_symmetric_ && slots().has_stray_handle()) throw SymmetryBroken{};
  state.resize(slots().count());
  cache_.insert(state.data(), position, thread, probes, step);
  shapes_.add_step(thread, *step);
  return *step;
}

}  // namespace ainfc::explore
