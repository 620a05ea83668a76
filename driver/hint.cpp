#include "driver/hint.hpp"

#include <algorithm>
#include <deque>
#include <set>

namespace ainfc::driver {
namespace {

/// A search for a hint has to answer while someone waits. This is in cells of states.
constexpr std::size_t kHintEffort = 4'000'000;

template <class Item>
bool starts_with(const std::vector<Item>& whole, const std::vector<Item>& start) {
  return std::ranges::mismatch(start, whole).in1 == start.end();
}

bool is_on_path(const Play& play, const engine::Schedule& known) {
  return starts_with(known.steps, play.schedule().steps) &&
         starts_with(known.inputs, play.schedule().inputs);
}

Hint next_on_path(const Play& play, const engine::Schedule& known) {
  const engine::Schedule& so_far = play.schedule();
  if (play.wanted_input() && so_far.inputs.size() < known.inputs.size()) {
    return {Hint::Kind::Give, known.inputs[so_far.inputs.size()]};
  }
  if (so_far.steps.size() == known.steps.size()) return {Hint::Kind::There};
  return {Hint::Kind::Run, static_cast<std::int32_t>(known.steps[so_far.steps.size()])};
}

/// Of a wide range, the values worth trying are its ends and those that are known to do harm.
std::vector<Hint> moves_from(const Play& play, const engine::Schedule& known) {
  constexpr std::int64_t kNarrow = 8;
  std::vector<Hint> moves;
  for (const engine::ThreadId thread : play.runnable()) {
    moves.push_back({Hint::Kind::Run, static_cast<std::int32_t>(thread)});
  }
  if (!play.wanted_input()) return moves;
  const auto [low, high] = *play.wanted_input();
  std::set<std::int64_t> values(known.inputs.begin(), known.inputs.end());
  values.insert({0, 1, low, high});
  if (std::int64_t{high} - low < kNarrow) {
    for (std::int64_t value = low; value < high; ++value) values.insert(value);
  }
  for (const std::int64_t value : values) {
    if (low <= value && value <= high)
      moves.push_back({Hint::Kind::Give, static_cast<std::int32_t>(value)});
  }
  return moves;
}

Play after_move(Play play, const Hint& move) {
  move.kind == Hint::Kind::Run ? play.run(static_cast<engine::ThreadId>(move.value))
                               : play.give(move.value);
  return play;
}

/// Breadth first, so that following the hints one after another gets there.
std::optional<Hint> search_nearby(const Play& start, const engine::Schedule& known) {
  std::deque<std::pair<Play, std::optional<Hint>>> queue{{start, std::nullopt}};
  std::set<replay::StateKey> seen;
  for (std::size_t effort = 0; !queue.empty() && effort < kHintEffort; queue.pop_front()) {
    const auto& [play, first_move] = queue.front();
    for (const Hint& move : moves_from(play, known)) {
      Play next = after_move(play, move);
      if (next.has_violation()) return first_move.value_or(move);
      if (!next.last_stop().is_switch_point() && !next.wanted_input()) continue;
      const auto [key, is_new] = seen.insert(next.machine().key());
      effort += key->size() + next.schedule().steps.size();
      if (is_new) queue.emplace_back(std::move(next), first_move.value_or(move));
    }
  }
  return std::nullopt;
}

}  // namespace

Hint find_hint(const std::vector<Play>& history, const engine::Schedule& known) {
  if (is_on_path(history.back(), known)) return next_on_path(history.back(), known);
  if (const std::optional<Hint> hint = search_nearby(history.back(), known)) return *hint;
  const auto fork = std::find_if(history.rbegin(), history.rend(),
                                 [&](const Play& play) { return is_on_path(play, known); });

  return {Hint::Kind::Undo, static_cast<std::int32_t>(fork - history.rbegin())};
}

}  // namespace ainfc::driver
