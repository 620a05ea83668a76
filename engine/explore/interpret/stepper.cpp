#include "engine/explore/interpret/stepper.hpp"

#include <algorithm>
#include <memory>

#include "engine/explore/interpret/interpreter.hpp"

namespace ainfc::explore {
namespace {

class Stepper {
 public:
  Stepper(Query& query, const State& state, Position position, std::pmr::memory_resource& arena)
      : slots_(query.env.slots),
        own_slot_(slots_.thread_slot(position)),
        own_content_(state[own_slot_]),
        context_{query, StateReader(slots_, state, position)},
        arena_(arena) {}

  ComputedStep run() {
    Thread thread =
        Thread::decode(context_.query.env.code, slots_.content(own_slot_, own_content_));
    thread.info = slots_.thread(own_content_);
    std::vector<Path> pending;
    Interpreter(context_, pending.emplace_back(context_, pending, std::move(thread))).resume();
    while (!pending.empty()) {
      Path path = std::move(pending.back());
      pending.pop_back();
      Interpreter(context_, path).run();
      is_local_ = path.is_local_so_far;
      conclude(path);
    }

    Step step{keep<Result>(results_), context_.reader.footprint(), traits()};
    if (!step.gets_somewhere() && context_.awaited) {
      step.traits |= Step::kWaitsForThread;
      step.is_blocked_joining = context_.is_joining;
      step.awaited = *context_.awaited;
    }
    step.closed_passed = keep(context_.closed_passed);
    step.loops_left = keep(context_.loops_left);
    for (const ir::LoopId loop : step.loops_left) context_.query.is_left[loop] = true;
    return {keep<Step>({&step, 1}).data(), context_.reader.probes()};
  }

 private:
  template <class T>
  std::span<const T> keep(std::span<const T> items) {
    if (items.empty()) return {};
    auto* kept = static_cast<T*>(arena_.allocate(items.size_bytes(), alignof(T)));
    std::uninitialized_copy(items.begin(), items.end(), kept);
    return {kept, items.size()};
  }

  std::span<const std::uint32_t> keep(const std::set<std::uint32_t>& items) {
    return keep<std::uint32_t>(std::vector(items.begin(), items.end()));
  }

  /// Paths that end alike can differ in what they access on the way.
  bool keeps_every_path() const { return context_.query.env.survey == Survey::Races; }

  std::uint8_t traits() const {
    const ThreadInfo& thread = slots_.thread(own_content_);
    const bool is_local = is_local_ && !context_.forks && results_.size() == 1 &&
                          results_.front().writes.empty() && results_.front().thread >= kAlive;
    std::uint8_t traits = thread.is_daemon ? 0 : Step::kNotDaemon;
    if (is_local && slots_.thread(results_.front().thread).stop != Stop::Yield) {
      return traits | Step::kIdle;
    }
    if (is_local && thread.stop == Stop::Entry) traits |= Step::kSilentStart;
    for (const Result& result : results_) {
      traits |= Step::kGetsSomewhere | (result.kind == ResultKind::Moved ? 0 : Step::kMayNotMove);
    }
    return traits;
  }

  void conclude(Path& path) {
    switch (path.end->kind) {
      case PathEnd::Kind::Suspended:
      case PathEnd::Kind::ThreadEnded: add_next_state(path, ResultKind::Moved); break;
      case PathEnd::Kind::StillWaiting: add_next_state(path, ResultKind::Narrowed); break;
      case PathEnd::Kind::Discarded: add_dead_end(path, ResultKind::Discarded); break;
      case PathEnd::Kind::Cut: add_dead_end(path, ResultKind::Cut); break;
      case PathEnd::Kind::Failed: add_dead_end(path, ResultKind::Failed); break;
      case PathEnd::Kind::Withdrawn: break;
    }
  }

  void add_dead_end(const Path& path, ResultKind kind) {
    if (!keeps_every_path() && std::ranges::count(results_, kind, &Result::kind) > 0) return;
    results_.push_back({.kind = kind,
                        .history = path.history,
                        .dead_end = keep<DeadEnd>({&path.end->dead_end, 1}).data()});
  }

  void add_next_state(Path& path, ResultKind kind) {
    Result result{.kind = kind,
                  .changes_shared_data = path.changes_shared_data,
                  .thread = own_content_,
                  .history = path.history,
                  .loops_kept = path.loops_kept};
    if (kind == ResultKind::Moved) {
      path.report_loops_left();
      Values content;
      const bool has_ended = path.end->kind == PathEnd::Kind::ThreadEnded;
      if (!has_ended) path.thread.encode(content);
      path.draft.collect(content);
      const bool may_be_referred_to =
          path.thread.info.is_named || context_.query.env.code.uses_self();
      const ContentId remains = may_be_referred_to ? kGone : kVacant;
      result.thread = has_ended ? remains : slots_.intern(own_slot_, content, own_content_);
      result.may_leave_garbage = result.thread == kGone || drops_links(own_slot_, result.thread);
    }
    std::vector<Write> writes;
    for (const auto& [slot, content] : path.draft.pages()) {
      const ContentId id = slots_.intern(slot, content);
      if (id == context_.reader.id(slot)) continue;
      writes.push_back({slot, id});
      describe(writes.back(), result);
    }
    if (kind == ResultKind::Narrowed && writes.empty()) return;
    if (is_repeated(result, writes)) return;
    result.writes = keep<Write>(writes);
    results_.push_back(result);
  }

  void describe(const Write& write, Result& result) {
    const SlotKind kind = slots_.kind(write.slot);
    context_.reader.note_write(write.slot);
    result.spawns |= kind == SlotKind::Thread;
    result.may_leave_garbage |=
        kind == SlotKind::PathCondition || drops_links(write.slot, write.content);
  }

  bool drops_links(Slot slot, ContentId content) const {
    const auto before = slots_.links(slot, context_.reader.id(slot));
    // As in `unlock`. The thread is alive, or else its end leaves garbage anyway.
    const bool is_own_handle = before.size() == 1 && before.front().is_handle() &&
                               context_.reader.is_known_position(before.front().index());
    return !is_own_handle && !std::ranges::includes(slots_.links(slot, content), before);
  }

  bool is_repeated(const Result& result, const std::vector<Write>& writes) {
    if (!context_.forks || keeps_every_path()) return false;
    std::vector<std::uint32_t> key{result.thread, result.changes_shared_data ? 1U : 0U,
                                   result.loops_kept};
    for (const Write& write : writes) key.insert(key.end(), {write.slot, write.content});
    return !next_states_.insert(std::move(key)).second;
  }

  Slots& slots_;
  Slot own_slot_;
  ContentId own_content_;
  StepContext context_;
  std::pmr::memory_resource& arena_;
  bool is_local_ = false;
  std::vector<Result> results_;
  std::set<std::vector<std::uint32_t>> next_states_;
};

}  // namespace

ComputedStep compute_step(Query& query, const State& state, Position position,
                          std::pmr::memory_resource& arena) {
  return Stepper(query, state, position, arena).run();
}

}  // namespace ainfc::explore
