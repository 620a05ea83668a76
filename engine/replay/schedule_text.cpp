#include "engine/replay/schedule_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace ainfc::replay {
namespace {

constexpr unsigned kScheduleVersion = 1;
constexpr std::size_t kMaxScheduleSteps = 10'000'000;

class ScheduleReader {
 public:
  explicit ScheduleReader(std::string_view text) : text_(text), rest_(text) {}

  engine::Schedule read() {
    read_version();
    do read_run();
    while (skip("."));
    if (skip(":in=")) {
      do schedule_.inputs.push_back(number<std::int32_t>("an input value"));
      while (skip(","));
    }
    if (skip(":cycle=")) read_cycle();
    if (!rest_.empty()) fail("the end");
    return std::move(schedule_);
  }

 private:
  void read_version() {
    if (!skip("v")) fail("`v1:`");
    if (const auto version = number<unsigned>("a version"); version != kScheduleVersion) {
      throw MalformedSchedule(
          fmt::format("the schedule is in format version {}, but this ainfc reads version {}",
                      version, kScheduleVersion));
    }
    if (!skip(":")) fail("`:`");
  }

  void read_run() {
    const auto thread = number<engine::ThreadId>("a thread number");
    const std::size_t count = skip("x") ? number<std::size_t>("a count") : 1;
    if (count == 0) fail("a count of at least 1");
    if (count > kMaxScheduleSteps - schedule_.steps.size()) {
      throw MalformedSchedule(
          fmt::format("the schedule has more than {} steps", kMaxScheduleSteps));
    }
    schedule_.steps.insert(schedule_.steps.end(), count, thread);
  }

  void read_cycle() {
    const auto step = number<std::size_t>("a step number");
    if (step == 0 || step > schedule_.steps.size()) fail("the number of one of its steps");
    schedule_.cycle_start = step - 1;
  }

  bool skip(std::string_view word) {
    if (!rest_.starts_with(word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  template <class Number>
  Number number(std::string_view what) {
    Number value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc()) fail(what);
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
    return value;
  }

  [[noreturn]] void fail(std::string_view expected) const {
    throw MalformedSchedule(fmt::format("the schedule is malformed: expected {} near character {}",
                                        expected, text_.size() - rest_.size() + 1));
  }

  std::string_view text_;
  std::string_view rest_;
  engine::Schedule schedule_;
};

}  // namespace

std::string to_text(const engine::Schedule& schedule) {
  std::string text = fmt::format("v{}:", kScheduleVersion);
  const auto& steps = schedule.steps;
  for (auto run = steps.begin(); run != steps.end();) {
    const auto next = std::find_if(run, steps.end(), [&](auto thread) { return thread != *run; });
    text += fmt::format("{}{}", run == steps.begin() ? "" : ".", *run);
    if (next - run > 1) text += fmt::format("x{}", next - run);
    run = next;
  }
  for (std::size_t i = 0; i < schedule.inputs.size(); ++i) {
    text += fmt::format("{}{}", i == 0 ? ":in=" : ",", schedule.inputs[i]);
  }
  if (schedule.cycle_start) text += fmt::format(":cycle={}", *schedule.cycle_start + 1);
  return text;
}

engine::Schedule parse_schedule(std::string_view text) { return ScheduleReader(text).read(); }

}  // namespace ainfc::replay
