#include <algorithm>
#include <deque>
#include <map>
#include <set>

#include "engine/explore/space/state_set.hpp"
#include "engine/explore/survey/step_accesses.hpp"
#include "engine/explore/survey/survey.hpp"
#include "engine/explore/survey/survey_walk.hpp"

// Two accesses race if one thread's step can follow another's, and nothing that the first releases
// after its access is acquired by the second before its own. Steps that lie between the two and do
// not depend on the first could as well come before it, so mostly only neighbours are compared. But
// a step that releases something before an access can set off others, which are then followed.
namespace ainfc::explore {
namespace {

using Accesses = StepAccesses::Accesses;

bool has_accesses(const Result& result) {
  return result.history != 0 && result.kind != ResultKind::Discarded &&
         result.kind != ResultKind::Narrowed;
}

bool overlap(const Signals& few, const Signals& many) {
  return std::ranges::any_of(few, [&](Value signal) { return many.contains(signal); });
}

/// Whether the second step can conflict with the first, or be changed by it.
bool may_follow(const Step& first, const Step& second) {
  if (second.waits_for_thread() || second.waits_for_group()) return true;
  return std::ranges::any_of(first.footprint, [&](const FootprintWord& one) {
    return std::ranges::any_of(second.footprint, [&](const FootprintWord& other) {
      return one.index == other.index && one.uses.conflict_with(other.uses);
    });
  });
}

class RaceFinder {
 public:
  /// Most accesses after a release are the library's own, to cells that the model never touches.
  /// They cannot race, so unless it `follows_atomics`, it only notes their cells.
  RaceFinder(Space& space, bool follows_atomics)
      : space_(space), code_(space.env().code), follows_atomics_(follows_atomics) {}

  /// Whether an access that was not followed could have raced after all.
  bool has_passed_over_too_much() const {
    const History& history = space_.query().history;
    for (std::uint32_t list = 1; list < history.size(); ++list) {
      const StepEvent& event = history.last(list);
      if (StepAccesses::is_access(event) && !event.is_atomic &&
          passed_over_.contains(event.subject.nameless()))
        return true;
    }
    return false;
  }

  void inspect(State& state) {
    const std::vector<LiveThread> threads = space_.live_threads(state);
    for (const LiveThread& first : threads) {
      if (!first.step->moves()) continue;
      followers_.clear();
      for (const LiveThread& second : threads) {
        if (second.position != first.position && may_follow(*first.step, *second.step)) {
          followers_.push_back(second.position);
        }
      }
      for (const Result& earlier : first.step->results) inspect(state, first.position, earlier);
    }
  }

  bool has_races() const { return !races_.empty(); }
  std::vector<Race> races() const {
    std::vector<Race> races;
    races.reserve(races_.size());
    for (const auto& [spans, race] : races_) races.push_back(race);
    return races;
  }

 private:
  /// The slot of the object or thread that is meant, if that is no more. It may go to another then.
  std::optional<Slot> vacated_slot(Value subject, const State& state) const {
    if (!subject.is_object_address() && !subject.is_handle()) return std::nullopt;
    const Slot slot =
        subject.is_handle() ? space_.slots().thread_slots()[subject.index()] : subject.index();
    return slot >= state.size() || state[slot] == kVacant ? std::optional(slot) : std::nullopt;
  }

  Signals without_vacated(Signals signals, const State& state) const {
    std::erase_if(signals, [&](Value signal) { return vacated_slot(signal, state).has_value(); });
    return signals;
  }

  void inspect(const State& state, Position first, const Result& earlier) {
    if (earlier.kind != ResultKind::Moved || earlier.history == 0) return;
    if (followers_.empty() && !earlier.spawns) return;
    between_ = state;
    space_.apply(between_, first, earlier);
    for (Position second = 0; second < space_.position_count(); ++second) {
      const bool follows =
          earlier.spawns ? second != first : std::ranges::count(followers_, second) > 0;
      if (!follows) continue;
      for (const Result& later : space_.step(between_, second).results) {
        if (!has_accesses(later) || !compare(earlier, later, between_)) continue;
        // A copy, since following it makes more successors.
        follow(first, earlier, later, between_,
               State(space_.successor(between_, second, later, false)));
      }
    }
  }

  const StepAccesses& accesses_of(const Result& result) {
    return steps_.try_emplace(result.history, space_.query().history, result.history).first->second;
  }

  /// Notes the races between neighbours, and says whether the first may have set off the second.
  bool compare(const Result& earlier, const Result& later, const State& between) {
    const auto [entry, is_new] =
        compared_.try_emplace(std::uint64_t{earlier.history} << 32 | later.history);
    if (!is_new) return entry->second;
    const StepAccesses& first = accesses_of(earlier);
    const StepAccesses& second = accesses_of(later);
    for (const auto& [signals, accesses] : first.accesses_by_later_signals(second.acquired())) {
      note_races(accesses, signals, second, between);
    }
    return entry->second =
               later.kind == ResultKind::Moved &&
               overlap(without_vacated(second.acquired(), between), first.released_early());
  }

  /// Says whether the later step can end without being ordered after the accesses.
  bool note_races(const Accesses& accesses, const Signals& signals, const StepAccesses& later,
                  const State& before) {
    space_.env().budget.check();
    return later.for_each_unordered(without_vacated(signals, before), [&](const StepEvent& event) {
      if (vacated_slot(event.subject, before)) return;
      for (auto [at, end] = accesses.equal_range(event.subject); at != end; ++at) {
        note_conflict(at->second, event);
      }
    });
  }

  /// Runs the other threads for as long as they are not ordered after the first one's accesses.
  void follow(Position first, const Result& earlier, const Result& later, const State& between,
              const State& start) {
    const auto [entry, is_new] = followed_.try_emplace(earlier.history);
    if (is_new) {
      const StepAccesses& step = accesses_of(earlier);
      for (auto& [signals, accesses] : step.accesses_by_later_signals(step.released())) {
        std::erase_if(accesses, [&](const auto& access) {
          if (follows_atomics_ || !access.second.is_atomic) return false;
          passed_over_.insert(access.first.nameless());
          return true;
        });
        if (!accesses.empty()) entry->second.push_back({signals, std::move(accesses)});
      }
    }
    for (Lead& lead : entry->second) {
      if (note_races(lead.accesses, lead.signals, accesses_of(later), between)) {
        pursue(lead, earlier.thread >= kAlive ? first : kNobody, start,
               vanished_in(lead, between, {}));
      }
    }
  }

  /// Some accesses of a step, and the states in which no other thread knows of them yet.
  struct Lead {
    Signals signals;
    Accesses accesses;
    StateSet seen;
  };
  static constexpr Position kNobody = UINT32_MAX;

  std::set<Slot> vanished_in(const Lead& lead, const State& state, std::set<Slot> vanished) const {
    const auto note = [&](Value subject) {
      if (const auto slot = vacated_slot(subject, state)) vanished.insert(*slot);
    };
    for (const auto& [cell, access] : lead.accesses) note(cell);
    std::ranges::for_each(lead.signals, note);
    return vanished;
  }

  /// A state is kept with the objects and threads of the lead that have ceased to exist, whose
  /// slots may have been given to others since.
  void pursue(Lead& lead, Position standing, const State& start, const std::set<Slot>& gone) {
    std::vector<std::pair<State, std::set<Slot>>> pending{{start, gone}};
    while (!pending.empty()) {
      State state = std::move(pending.back().first);
      state.resize(space_.slots().count());
      const std::set<Slot> vanished = vanished_in(lead, state, std::move(pending.back().second));
      pending.pop_back();
      State key{standing, static_cast<ContentId>(vanished.size())};
      key.insert(key.end(), vanished.begin(), vanished.end());
      key.insert(key.end(), state.begin(), state.end());
      if (!lead.seen.add(key).is_new) continue;
      State existing = state;
      for (const Slot slot : vanished) existing[slot] = kVacant;
      space_.for_each_result(state, [&](Position position, const Result& result) {
        if (position == standing) return;
        const bool is_unordered =
            !has_accesses(result) ||
            note_races(lead.accesses, lead.signals, accesses_of(result), existing);
        if (is_unordered && result.has_next_state()) {
          pending.emplace_back(space_.successor(state, position, result, false), vanished);
        }
      });
    }
  }

  void note_conflict(const StepEvent& one, const StepEvent& other) {
    RacingAccess first{code_.at(one.pc).span, one.kind == StepEvent::Kind::Write};
    RacingAccess second{code_.at(other.pc).span, other.kind == StepEvent::Kind::Write};
    if ((!first.is_write && !second.is_write) || (one.is_atomic && other.is_atomic)) return;
    const bool is_swapped = second.span < first.span;
    if (is_swapped) std::swap(first, second);
    const auto [entry, is_new] =
        races_.try_emplace({first.span, second.span}, Race{"", first, second});
    Race& race = entry->second;
    if (is_new)
      race.variable = is_swapped ? subject_of(other.pc, one.pc) : subject_of(one.pc, other.pc);
    // Both accesses of `x++` have one span, and the write says more.
    race.first.is_write |= first.is_write;
    race.second.is_write |= second.is_write;
  }

  /// A `delete` or a call of the library does not spell the variable, but the other access may.
  std::string subject_of(Pc first, Pc second) const {
    const ir::Program& program = code_.program();
    for (const Pc pc : {first, second}) {
      if (code_.effects(pc).place != nullptr)
        return std::string(program.text_of(code_.at(pc).span));
    }
    for (const Pc pc : {first, second}) {
      const auto* release = std::get_if<ir::Release>(&code_.at(pc).operation);
      if (release != nullptr) return "the deleted " + program.types[release->pointee].name;
    }
    return std::string(program.text_of(code_.at(first).span));
  }

  Space& space_;
  const Code& code_;
  bool follows_atomics_;
  std::set<Value> passed_over_;  ///< Without the names of objects.
  std::unordered_map<std::uint32_t, StepAccesses> steps_;
  std::unordered_map<std::uint64_t, bool> compared_;
  std::vector<Position> followers_;
  State between_;
  std::map<std::uint32_t, std::deque<Lead>> followed_;
  std::map<std::pair<ir::Span, ir::Span>, Race> races_;
};

/// Partial-order reduction keeps the first race of an execution, but may lose those that it leads
/// to. So a model that has a race is walked again without it.
std::optional<engine::Bounded> find_races(Space& space, Tuning tuning, RaceFinder& finder) {
  bool may_lose_races = false;
  const auto visit = [&](const ReachabilitySearch& search, StateIndex index) {
    State state = search.state(index);
    finder.inspect(state);
    may_lose_races = search.futures() != nullptr && finder.has_races();
    return !may_lose_races;
  };
  auto cut = walk_survey(space, tuning, visit);
  if (!may_lose_races) return cut;
  tuning.least_saving = 2;  // More than all steps.
  return walk_survey(space, tuning, visit);
}

}  // namespace

Races list_races(const ir::Program& program, const engine::SearchOptions& options,
                 engine::Budget& budget, const Tuning& tuning) {
  Environment env(program, options, budget, {Survey::Races, true, tuning.enumerates_choices});
  if (!env.code.starts_threads()) return {};
  return in_space(env, {}, [&](Space& space) {
    for (bool follows_atomics = false;; follows_atomics = true) {
      RaceFinder finder(space, follows_atomics);
      const auto cut = find_races(space, tuning, finder);
      if ((cut && cut->is_exhaustion()) || !finder.has_passed_over_too_much())
        return Races{finder.races(), cut};
    }
  });
}

}  // namespace ainfc::explore
