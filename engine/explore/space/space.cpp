#include "engine/explore/space/space.hpp"

#include "engine/explore/space/wait_cycle.hpp"
#include "engine/explore/step/stepper.hpp"

namespace ainfc::explore {
namespace {

constexpr Step kNoStep{};

State initial_state(Model& model) {
  Thread main(model.code);
  main.info = {.point = model.program.functions[model.program.start].entry.value_or(UINT32_MAX),
               .is_named = true};
  main.push_frame(model.program.start, {});
  Values content;
  main.encode(content);
  const Slot slot = model.slots.thread_slot(0);
  State state(model.slots.count());
  state[slot] = model.slots.intern(slot, content);
  return state;
}

}  // namespace

Space::Space(Model& model, const engine::Restriction& restriction, Doubts doubts)
    : query_(model, restriction, doubts),
      is_symmetric_(model.options.use_reductions && !model.slots.has_stray_handle()),
      initial_(initial_state(model)),
      shapes_(model.slots),
      collector_(model),
      sorter_(model.slots) {}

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

  model().budget.check();
  const auto [step, probes] = compute_step(query_, state, position, cache_.arena());
  if (is_symmetric_ && slots().has_stray_handle()) throw SymmetryBroken{};
  state.resize(slots().count());
  cache_.insert(state.data(), position, thread, probes, step);
  shapes_.add_step(thread, *step);
  return *step;
}

}  // namespace ainfc::explore
