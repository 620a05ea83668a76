#include "engine/explore/livelock.hpp"

#include <algorithm>

#include "engine/dice.hpp"
#include "engine/explore/few_switches.hpp"
#include "engine/explore/witness.hpp"

namespace ainfc::explore {
namespace {

constexpr std::uint32_t kLongestProbeWalk = 20'000;
constexpr std::uint64_t kNodesToShortenLivelock = 200'000;

/// What has been seen to be possible from one state on.
class Prospects {
 public:
  Prospects(Space& space, State state, bool must_end) : must_end_(must_end) {
    for (Position position = 0; position < space.position_count(); ++position) {
      const Step& step = space.step(state, position);
      const ThreadInfo* thread = step.is_idle() ? &space.slots().thread(step.results.front().thread)
                                                : space.thread_at(state, position);
      if (thread != nullptr && thread->stop == Stop::Wait && !thread->is_daemon) {
        waiting_.push_back(position);
      }
    }
  }

  /// To finish, or to be discarded or cut off.
  void note_end() { can_end_ = true; }
  void note(Position position, const Step& step) {
    for (const Result& result : step.results) {
      if (!result.has_next_state()) note_end();
      if (result.kind == ResultKind::Moved && !step.is_idle()) std::erase(waiting_, position);
      can_progress_ = can_progress_ || result.changes_shared_data;
    }
  }

  bool can_end() const { return can_end_; }
  bool are_good() const { return can_end_ || (!must_end_ && can_progress_ && waiting_.empty()); }
  engine::LivelockKind kind() const {
    if (must_end_) return engine::LivelockKind::CannotFinish;
    return can_progress_ ? engine::LivelockKind::WaitsForGood : engine::LivelockKind::NoProgress;
  }
  Position stuck_thread() const { return waiting_.front(); }

 private:
  bool must_end_;
  bool can_end_ = false;
  bool can_progress_ = false;
  std::vector<Position> waiting_;
};

/// All that can follow a state, unless the prospects turned out to be good first.
struct Aftermath {
  Prospects prospects;
  StateSet sorted_states;
  engine::PointSet closed_passed;
};

class LivelockFinder {
 public:
  LivelockFinder(Space& space, const Sweep& sweep)
      : space_(space), sweep_(sweep), sinks_(sweep.sinks()), can_end_(sinks_.cycles.size()) {}

  std::optional<engine::Violation> run() {
    for (std::size_t cycle = 0; cycle < sinks_.cycles.size(); ++cycle) {
      const State state = sweep_.state(sinks_.cycles[cycle]);
      Prospects prospects = walk_from(state);
      if (!prospects.are_good()) {
        const Aftermath aftermath = search_from(state);
        if (!aftermath.prospects.are_good()) return report(sinks_.cycles[cycle], aftermath);
        prospects = aftermath.prospects;
      }
      can_end_[cycle] = prospects.can_end();
    }
    return std::nullopt;
  }

 private:
  Prospects no_prospects(const State& state) const {
    return {space_, state, sweep_.sightings().has_finished};
  }

  State sorted(State state) {
    state.resize(space_.slots().count());
    space_.sort(state);
    return state;
  }

  bool is_known_to_end(const State& state) {
    if (space_.is_finished(state)) return true;
    if (!sweep_.sightings().has_finished) return false;
    const auto index = sweep_.find(sorted(state));
    return index && (sinks_.of_state[*index] == Sinks::kEnd || can_end_[sinks_.of_state[*index]]);
  }

  /// The threads take turns and now and then miss one. A wholly random walk would all but starve a
  /// thread at the end of a chain of waits.
  Prospects walk_from(State state) {
    Prospects prospects = no_prospects(state);
    for (std::uint32_t turn = 0; turn < kLongestProbeWalk && !prospects.are_good(); ++turn) {
      if (turn % 256 == 0) space_.model().budget.check();
      const Position position = turn % space_.position_count();
      if (position == 0 && is_known_to_end(state)) prospects.note_end();
      const Step& step = space_.step(state, position);
      prospects.note(position, step);
      if (prospects.are_good() || !step.gets_somewhere() || dice_.below(4) == 0) continue;
      space_.apply(state, position, step.results[dice_.below(step.results.size())]);
    }
    return prospects;
  }

  /// Threads are not sorted here, since it matters which of them runs.
  Aftermath search_from(const State& state) {
    Aftermath aftermath{no_prospects(state)};
    for (StateGraph graph(space_, state, false);
         !aftermath.prospects.are_good() && graph.visit_next(); graph.expand()) {
      if (is_known_to_end(graph.current())) aftermath.prospects.note_end();
      aftermath.sorted_states.add(sorted(graph.current()));
      for (Position position = 0; position < space_.position_count(); ++position) {
        const Step& step = space_.step(graph.current(), position);
        aftermath.prospects.note(position, step);
        aftermath.closed_passed.insert(step.closed_passed.begin(), step.closed_passed.end());
      }
    }
    return aftermath;
  }

  engine::Violation report(StateIndex doomed, const Aftermath& seen) {
    FewSwitches shortest(space_,
                         [&](const State& state) { return seen.sorted_states.contains(state); });
    const bool is_found = shortest.run(kNodesToShortenLivelock) == FewSwitches::Status::Found;
    Cursor cursor(space_, is_found ? shortest.route() : sweep_.route_to(doomed));

    Aftermath aftermath = search_from(cursor.state());
    engine::Violation violation{.kind = engine::ViolationKind::Livelock,
                                .livelock = aftermath.prospects.kind(),
                                .closed_in_livelock = std::move(aftermath.closed_passed)};
    if (violation.livelock == engine::LivelockKind::WaitsForGood) {
      violation.stuck_thread = cursor.thread_at(aftermath.prospects.stuck_thread());
    }
    const std::size_t cycle_start = go_round(cursor);
    violation.schedule = schedule_of(space_, cursor.route(), cycle_start);
    return violation;
  }

  /// Gives each thread a turn, again and again, until a state comes back. Says where it was first.
  std::size_t go_round(Cursor& cursor) {
    StateSet seen;
    std::vector<std::size_t> first_seen_at;
    while (true) {
      space_.model().budget.check();
      const auto [id, is_new] = seen.add(cursor.state());
      if (!is_new) return first_seen_at[id];
      first_seen_at.push_back(cursor.route().size());
      for (Position position = 0; position < space_.position_count(); ++position) {
        if (!space_.step(cursor.state(), position).results.empty()) {
          cursor.advance(position, 0, false);
        }
      }
    }
  }

  Space& space_;
  const Sweep& sweep_;
  Sinks sinks_;
  std::vector<bool> can_end_;  ///< By cycle.
  engine::Dice dice_;
};

}  // namespace

std::optional<engine::Violation> find_livelock(Space& space, const Sweep& sweep) {
  return LivelockFinder(space, sweep).run();
}

}  // namespace ainfc::explore
