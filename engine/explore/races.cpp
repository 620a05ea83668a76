#include <algorithm>
#include <map>
#include <set>

#include "engine/explore/survey.hpp"
#include "engine/explore/survey_walk.hpp"

namespace ainfc::explore {
namespace {

using Events = std::vector<Event>;

bool is_plain_access(const Event& event) {
  return event.kind == Event::Kind::Read || event.kind == Event::Kind::Write;
}

bool signals(const Event& event) {
  return event.kind == Event::Kind::Release || event.kind == Event::Kind::Write ||
         event.kind == Event::Kind::Spawn;
}

bool synchronises(const Event& event) {
  return event.kind == Event::Kind::Acquire || event.kind == Event::Kind::Release;
}

/// Two accesses race if one thread's step can come right after another's, and nothing that the
/// first does after its access is waited for, locked or joined by the second before its own.
class RaceFinder {
 public:
  explicit RaceFinder(Space& space) : space_(space), code_(space.model().code) {}

  void inspect(State& state) {
    space_.for_each_result(state, [&](Position first, const Result& result) {
      if (result.kind != ResultKind::Moved || result.history == 0) return;
      State between = space_.successor(state, first, result, false);
      compare_with_next_steps(result, first, between);
    });
  }

  std::vector<Race> races() const {
    std::vector<Race> races;
    races.reserve(races_.size());
    for (const auto& [spans, race] : races_) races.push_back(race);
    return races;
  }

 private:
  void compare_with_next_steps(const Result& earlier, Position first, State& between) {
    const History& history = space_.query().history;
    space_.for_each_result(between, [&](Position second, const Result& later) {
      if (second == first || later.history == 0) return;
      if (!compared_.emplace(earlier.history, later.history).second) return;
      compare(history.events(earlier.history), history.events(later.history), between);
    });
  }

  void compare(const Events& earlier, const Events& later, const State& between) {
    std::map<Value, std::size_t> last_signal;
    std::multimap<Value, std::size_t> accesses;
    for (std::size_t at = 0; at < earlier.size(); ++at) {
      if (signals(earlier[at])) last_signal[earlier[at].subject] = at;
      if (is_plain_access(earlier[at])) accesses.emplace(earlier[at].subject, at);
    }
    std::size_t ordered_count = 0;
    for (const Event& event : later) {
      space_.model().budget.check();
      if (synchronises(event) && last_signal.contains(event.subject)) {
        ordered_count = std::max(ordered_count, last_signal[event.subject] + 1);
      }
      const bool is_new_object =
          event.subject.is_object_address() && between[event.subject.index()] == kVacant;
      if (!is_plain_access(event) || is_new_object) continue;
      for (auto [at, end] = accesses.equal_range(event.subject); at != end; ++at) {
        if (at->second >= ordered_count) note_conflict(earlier[at->second], event);
      }
    }
  }

  void note_conflict(const Event& one, const Event& other) {
    RacingAccess first{code_.at(one.pc).span, one.kind == Event::Kind::Write};
    RacingAccess second{code_.at(other.pc).span, other.kind == Event::Kind::Write};
    if (!first.is_write && !second.is_write) return;
    if (second.span < first.span) std::swap(first, second);
    Race& race =
        races_.try_emplace({first.span, second.span}, Race{text_of(first.span), first, second})
            .first->second;
    // Both accesses of `x++` have one span, and the write says more.
    race.first.is_write |= first.is_write;
    race.second.is_write |= second.is_write;
  }

  std::string text_of(const ir::Span& span) const {
    return std::string(code_.program().text_of(span));
  }

  Space& space_;
  const Code& code_;
  std::set<std::pair<std::uint32_t, std::uint32_t>> compared_;
  std::map<std::pair<ir::Span, ir::Span>, Race> races_;
};

}  // namespace

Races list_races(const ir::Program& program, const engine::SearchOptions& options,
                 engine::Budget& budget) {
  Model model(program, options, budget, Survey::Races);
  return in_space(model, {}, [](Space& space) {
    RaceFinder finder(space);
    const auto cut = walk_survey(space, [&](StateGraph& graph) {
      finder.inspect(graph.current());
      return true;
    });
    return Races{finder.races(), cut};
  });
}

}  // namespace ainfc::explore
