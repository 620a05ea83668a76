#include "engine/explore/counterexample/early_choices.hpp"

#include <map>

namespace ainfc::explore {
namespace {

bool is_choosing(Space& space, Cursor& cursor, engine::ThreadId thread) {
  const std::optional<Position> position = cursor.position_of(thread);
  return position && space.thread_at(cursor.state(), *position)->is_choosing;
}

}  // namespace

Route with_early_choices(Space& space, const Route& route,
                         std::optional<std::size_t>& cycle_start) {
  Route early;
  Cursor cursor(space);
  std::map<engine::ThreadId, std::size_t> open;  // Where in `early` each thread's choice belongs.
  std::map<Position, std::size_t> open_at_start;
  const std::optional<std::size_t> start = cycle_start;
  for (const Move& move : route) {
    if (cursor.route().size() == start) {
      cycle_start = early.size();
      for (const auto& [thread, at] : open) open_at_start[cursor.position_of(thread).value()] = at;
    }
    cursor.advance(move);
    if (const auto choice = open.extract(move.thread)) {
      early[choice.mapped()].result = move.result;
      continue;
    }
    early.push_back(move);
    if (cursor.has_ended() || !is_choosing(space, cursor, move.thread)) continue;
    const auto results =
        space.step(cursor.state(), cursor.position_of(move.thread).value()).results;
    const auto any = std::ranges::find_if(results, &Result::has_next_state) - results.begin();
    open[move.thread] = early.size();
    early.push_back({move.thread, static_cast<std::uint32_t>(any), move.then_sort});
  }
  // A cycle must end with the choices that it begins with.
  for (const auto& [thread, at] : open) {
    const auto same = open_at_start.find(cursor.position_of(thread).value());
    if (same != open_at_start.end()) early[at].result = early[same->second].result;
  }
  return early;
}

}  // namespace ainfc::explore
