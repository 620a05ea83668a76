#include "engine/replay/cycle.hpp"

#include <algorithm>
#include <map>

#include "engine/replay/machine.hpp"

namespace ainfc::replay {
namespace {

constexpr std::size_t kMostLaps = 256;

/// Runs steps and writes them down.
struct Player {
  Machine machine;
  engine::Schedule played;

  bool step(ThreadId thread, const std::vector<std::int32_t>& inputs, std::size_t& next_input) {
    const auto take = [&](std::int32_t /*low*/,
                          std::int32_t /*high*/) -> std::optional<std::int32_t> {
      if (next_input == inputs.size()) return std::nullopt;
      return played.inputs.emplace_back(inputs[next_input++]);
    };
    played.steps.push_back(thread);
    return machine.is_ready(thread) &&
           machine.step(thread, {.inputs = take, .patience = UINT64_MAX}).is_switch_point();
  }
};

}  // namespace

bool repeat_until_closed(const ir::Program& program, const engine::Restriction& restriction,
                         engine::Violation& livelock, engine::Budget& budget) {
  const engine::Schedule& given = livelock.schedule;
  Player player{Machine(program, restriction, budget)};
  const std::vector<ThreadId>& live = player.machine.state().live;
  std::size_t next_input = 0;
  for (std::size_t at = 0; at < *given.cycle_start; ++at) {
    if (!player.step(given.steps[at], given.inputs, next_input)) return false;
  }

  // A lap may start new threads, so it is remembered by their ages.
  std::vector<std::size_t> ages;
  std::map<StateKey, std::size_t> lap_starts;
  for (const std::size_t first_input = next_input; lap_starts.size() < kMostLaps;
       next_input = first_input) {
    const auto [start, is_new] =
        lap_starts.try_emplace(player.machine.key(), player.played.steps.size());
    if (!is_new) {
      player.played.cycle_start = start->second;
      livelock.schedule = std::move(player.played);
      return true;
    }
    for (std::size_t at = 0; *given.cycle_start + at < given.steps.size(); ++at) {
      if (at == ages.size()) {
        ages.push_back(std::ranges::find(live, given.steps[*given.cycle_start + at]) -
                       live.begin());
      }
      if (ages[at] >= live.size() || !player.step(live[ages[at]], given.inputs, next_input))
        return false;
    }
  }
  return false;
}

}  // namespace ainfc::replay
