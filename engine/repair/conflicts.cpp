#include "engine/repair/conflicts.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace ainfc::repair {
namespace {

/// For each variable that is accessed, whether it is written.
using AccessModes = std::map<replay::VariableId, bool>;

bool is_access(const replay::Event& event) {
  return event.kind == replay::EventKind::Read || event.kind == replay::EventKind::Write;
}

void add_accesses(AccessModes& footprint, const replay::Step& step) {
  for (const replay::Event& event : step.events) {
    if (is_access(event)) footprint[event.variable] |= event.kind == replay::EventKind::Write;
  }
}

/// As `WaitGroup#1`, and unlike `Pool#1.lock`.
bool is_on_heap_by_itself(const std::string& name) {
  const std::size_t mark = name.rfind('#');
  return mark != std::string::npos && name.find_first_of(".[", mark) == std::string::npos;
}

bool ends_in(const replay::Step& step, const PointSet& points) {
  return step.end == replay::StepEnd::Yield && points.contains(*step.to);
}

/// What the thread of step `stop` accesses in the steps that the strong points join to it.
AccessModes region_footprint(const replay::Trace& trace, std::size_t stop, const PointSet& strong) {
  AccessModes footprint;
  for (std::size_t i = 0; i < trace.steps.size(); ++i) {
    const replay::Step& step = trace.steps[i];
    if (step.thread != trace.steps[stop].thread) continue;
    add_accesses(footprint, step);
    if (ends_in(step, strong)) continue;
    if (i > stop) break;
    footprint.clear();
  }
  return footprint;
}

AccessModes thread_footprint(const replay::Trace& trace, engine::ThreadId thread) {
  AccessModes footprint;
  for (const replay::Step& step : trace.steps) {
    if (step.thread == thread) add_accesses(footprint, step);
  }
  return footprint;
}

/// For a thread that fails to write something in time: whatever the failing step accesses.
AccessModes failure_footprint(const replay::Trace& trace) {
  AccessModes footprint;
  add_accesses(footprint, trace.steps.back());
  for (auto& [variable, is_written] : footprint) is_written = true;
  return footprint;
}

/// The accesses that clash with `footprint` between step `stop` and its thread's next one.
std::vector<Conflict> clashes(const replay::Trace& trace, std::size_t stop,
                              const AccessModes& footprint, bool is_internal) {
  std::vector<Conflict> found;
  for (std::size_t i = stop + 1;
       i < trace.steps.size() && trace.steps[i].thread != trace.steps[stop].thread; ++i) {
    for (const replay::Event& event : trace.steps[i].events) {
      if (!is_access(event) || trace.variables[event.variable].is_internal != is_internal) continue;
      const bool is_write = event.kind == replay::EventKind::Write;
      const auto own = footprint.find(event.variable);
      if (own != footprint.end() && (is_write || own->second)) {
        const std::string& name = is_internal ? trace.variables[event.variable].object : event.name;
        // The library's own objects, such as a group of waiters, mean nothing to the user.
        if (name.empty() || (is_internal && is_on_heap_by_itself(name))) continue;
        found.push_back({name, event.at.site, is_write, is_internal});
      }
    }
  }
  return found;
}

/// A region that only lets go of one lock and takes the next has no data of its own. The conflict
/// is then with the data around it, or else over the locks themselves.
std::vector<Conflict> conflicts_after(const replay::Trace& trace, std::size_t stop,
                                      const PointSet& strong) {
  const AccessModes region = region_footprint(trace, stop, strong);
  const AccessModes whole = thread_footprint(trace, trace.steps[stop].thread);
  std::vector<Conflict> found = clashes(trace, stop, region, false);
  if (found.empty()) found = clashes(trace, stop, whole, false);
  if (found.empty()) found = clashes(trace, stop, whole, true);
  if (found.empty()) found = clashes(trace, stop, failure_footprint(trace), false);
  return found;
}

}  // namespace

std::vector<Conflict> conflicts_with(ir::PointId point, const Fix& fix,
                                     const std::vector<Round>& rounds) {
  std::map<std::tuple<ir::FileId, std::uint32_t, std::string>, Conflict> by_line;
  for (const Round& round : rounds) {
    for (std::size_t i = 0; round.trace && i < round.trace->steps.size(); ++i) {
      if (!replay::is_interrupted(*round.trace, i) || round.trace->steps[i].to != point) continue;
      for (const Conflict& conflict : conflicts_after(*round.trace, i, fix.strong)) {
        const auto key = std::tuple(conflict.site.file, conflict.site.line, conflict.variable);
        by_line.emplace(key, conflict).first->second.is_write |= conflict.is_write;
      }
    }
  }
  std::vector<Conflict> conflicts;
  conflicts.reserve(by_line.size());
  for (auto& [key, conflict] : by_line) conflicts.push_back(std::move(conflict));
  if (!std::ranges::all_of(conflicts, &Conflict::is_internal)) {
    std::erase_if(conflicts, [](const Conflict& conflict) { return conflict.is_internal; });
  }
  return conflicts;
}

}  // namespace ainfc::repair
