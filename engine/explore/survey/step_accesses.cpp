#include "engine/explore/survey/step_accesses.hpp"

#include <tuple>

namespace ainfc::explore {
namespace {

bool releases(const StepEvent& event) {
  return event.kind == StepEvent::Kind::Release || event.kind == StepEvent::Kind::Write ||
         event.kind == StepEvent::Kind::Spawn;
}

}  // namespace

StepAccesses::StepAccesses(const History& history, std::uint32_t last)
    : history_(history), last_(last) {
  // Each event, and whether an access follows it.
  std::set<std::pair<std::uint32_t, bool>> seen;
  for (std::vector pending{std::pair(last, false)}; !pending.empty();) {
    const auto [list, precedes_access] = pending.back();
    pending.pop_back();
    if (list == 0 || !seen.emplace(list, precedes_access).second) continue;
    const StepEvent& event = history.last(list);
    if (event.kind == StepEvent::Kind::Acquire) acquired_.insert(event.subject);
    if (releases(event)) released_.insert(event.subject);
    if (releases(event) && precedes_access) released_early_.insert(event.subject);
    for (const std::uint32_t before : preceding(list)) {
      following_[before].push_back(list);
      pending.emplace_back(before, precedes_access || is_access(event));
    }
  }
}

std::vector<std::uint32_t> StepAccesses::preceding(std::uint32_t list) const {
  std::vector<std::uint32_t> lists{history_.last(list).earlier};
  lists.insert(lists.end(), history_.merged(list).begin(), history_.merged(list).end());
  return lists;
}

std::map<Signals, StepAccesses::Accesses> StepAccesses::accesses_by_later_signals(
    const Signals& relevant) const {
  // Walking backwards: an event, the signals after it, and the slots that get new objects after it.
  using Place = std::tuple<std::uint32_t, Signals, std::set<Slot>>;
  std::map<Signals, Accesses> groups;
  std::set<Place> forks_seen;
  for (std::vector<Place> pending{{last_, {}, {}}}; !pending.empty();) {
    auto [list, signals, renewed] = std::move(pending.back());
    pending.pop_back();
    for (; list != 0; list = history_.last(list).earlier) {
      const StepEvent& event = history_.last(list);
      if (event.kind == StepEvent::Kind::Allocate) renewed.insert(event.subject.index());
      if (event.kind == StepEvent::Kind::Fork) {
        if (!forks_seen.emplace(list, signals, renewed).second) break;
        for (const auto other : history_.merged(list))
          pending.emplace_back(other, signals, renewed);
      }
      if (event.subject.is_object_address() && renewed.contains(event.subject.index())) continue;
      if (releases(event) && relevant.contains(event.subject)) signals.insert(event.subject);
      if (is_access(event)) groups[signals].emplace(event.subject, event);
    }
  }
  return groups;
}

}  // namespace ainfc::explore
