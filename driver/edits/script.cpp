#include "driver/edits/script.hpp"

#include <algorithm>
#include <map>
#include <ranges>
#include <utility>

#include "driver/edits/tuning.hpp"
#include "driver/placement/tuning.hpp"
#include "engine/replay/machine.hpp"

namespace ainfc::edits {
namespace {

const engine::Restriction kNoRestriction;

/// Notes where a thread stands in the main file.
void add_place(Failure& failure, const Variant& variant, const replay::Machine& machine,
               engine::ThreadId thread) {
  const std::vector<replay::Frame>& frames = machine.state().threads[thread].frames;
  for (const replay::Frame& frame : std::views::reverse(frames)) {
    const ir::Span& span = replay::instruction_at(machine.program(), frame).span;
    if (span.file != ir::kMainFile || span.line == 0) continue;
    failure.places.insert(variant.original(span).begin);
    failure.is_in_new_code |= variant.is_new(span);
    return;
  }
}

void add_waiting_places(Failure& failure, const Variant& variant, const replay::Machine& machine) {
  for (const engine::ThreadId thread : machine.state().live)
    add_place(failure, variant, machine, thread);
}

/// The yield at which a step has ended, if an edit has added it.
const ir::Point* new_yield(const Variant& variant, const replay::Machine& machine,
                           engine::ThreadId thread, const replay::Stop& stop) {
  if (stop.end != replay::StepEnd::Yield) return nullptr;
  const ir::Point& point = machine.program().points[*machine.state().threads[thread].point];
  return variant.is_new(point.span) ? &point : nullptr;
}

}  // namespace

Script::Script(const Variant& variant, const ir::Program& program, const engine::Schedule& schedule,
               engine::Budget& budget) {
  replay::Machine machine(program, kNoRestriction, budget);
  Failure failure;
  std::size_t next_input = 0;
  for (const engine::ThreadId thread : schedule.steps) {
    inputs_.resize(machine.state().threads.size());
    const auto input = [&](std::int32_t low, std::int32_t /*high*/) {
      return std::optional(inputs_[thread].emplace_back(
          next_input < schedule.inputs.size() ? schedule.inputs[next_input++] : low));
    };
    const replay::Stop stop = machine.step(thread, {input, nullptr, placement::kPatience});
    if (!new_yield(variant, machine, thread, stop))
      turns_.push_back({thread, stop.end == replay::StepEnd::Wait});
    if (stop.is_switch_point()) continue;
    add_place(failure, variant, machine, thread);
    break;
  }
  if (failure.places.empty()) add_waiting_places(failure, variant, machine);
  places_ = std::move(failure.places);
}

class Script::Run {
 public:
  Run(const Script& script, const Variant& variant, const ir::Program& program,
      engine::Budget& budget)
      : script_(script),
        variant_(variant),
        machine_(program, kNoRestriction, budget),
        steps_left_(4 * script.turns_.size() + kStepsAfterScript) {}

  std::optional<Failure> run() {
    for (const auto& [thread, ends_in_wait] : script_.turns_) {
      if (!ends_in_wait) ++threads_[thread].owed;
      while (ends_in_wait && threads_[thread].owed == 0 && step(thread)) {
      }
      catch_up(thread);
      for (const auto& [other, progress] : threads_) catch_up(other);
    }
    run_on();
    if (!is_over_ && !machine_.is_finished() && machine_.runnable().empty()) {
      add_waiting_places(failure_, variant_, machine_);
      has_failed_ = true;
    }
    return has_failed_ ? std::optional(std::move(failure_)) : std::nullopt;
  }

 private:
  struct Progress {
    int owed = 0;  ///< How many yields it is behind the script.
    bool is_ahead =
        false;  ///< It has stopped before a new lock, in place of the yield behind that.
    std::size_t inputs_used = 0;
  };

  void catch_up(engine::ThreadId thread) {
    while (threads_[thread].owed > 0 && step(thread)) {
    }
  }

  /// Each thread gets a short turn, so that one that spins cannot use up the steps.
  void run_on() {
    constexpr int kTurnLength = 16;
    for (bool has_moved = true; has_moved && !machine_.is_finished();) {
      has_moved = false;
      for (const engine::ThreadId thread : machine_.runnable()) {
        for (int count = 0; count < kTurnLength && step(thread); ++count) has_moved = true;
      }
    }
  }

  std::int32_t next_input(engine::ThreadId thread, std::int32_t low, std::int32_t high) {
    const std::size_t used = threads_[thread].inputs_used++;
    const bool is_known = thread < script_.inputs_.size() && used < script_.inputs_[thread].size();
    return failure_.schedule.inputs.emplace_back(
        std::clamp(is_known ? script_.inputs_[thread][used] : 0, low, high));
  }

  bool step(engine::ThreadId thread) {
    const auto& all = machine_.state().threads;
    if (is_over_ || steps_left_ == 0 || thread >= all.size() || all[thread].has_ended() ||
        !machine_.is_ready(thread))
      return false;
    --steps_left_;
    failure_.schedule.steps.push_back(thread);
    const auto input = [&](std::int32_t low, std::int32_t high) {
      return std::optional(next_input(thread, low, high));
    };
    const replay::Stop stop = machine_.step(thread, {input, nullptr, placement::kPatience});
    is_over_ = !stop.is_switch_point();
    has_failed_ = stop.end == replay::StepEnd::Failure;
    if (has_failed_) add_place(failure_, variant_, machine_, thread);
    Progress& progress = threads_[thread];
    if (const ir::Point* added = new_yield(variant_, machine_, thread, stop)) {
      if (added->is_reserved && !std::exchange(progress.is_ahead, true)) --progress.owed;
    } else if (stop.end != replay::StepEnd::Wait && !std::exchange(progress.is_ahead, false)) {
      --progress.owed;
    }
    return true;
  }

  const Script& script_;
  const Variant& variant_;
  replay::Machine machine_;
  std::size_t steps_left_;
  std::map<engine::ThreadId, Progress> threads_;
  Failure failure_;
  bool is_over_ = false;
  bool has_failed_ = false;
};

std::optional<Failure> Script::run(const Variant& variant, const ir::Program& program,
                                   engine::Budget& budget) const {
  return Run(*this, variant, program, budget).run();
}

}  // namespace ainfc::edits
