#include "engine/budget.hpp"

#include <cmath>

#include "engine/resources.hpp"

namespace ainfc::engine {
namespace {

constexpr double kMemoryReadInterval = 0.004;
constexpr double kProgressInterval = 0.25;

}  // namespace

Budget::Budget(Limits limits) : limits_(std::move(limits)) {
  if (limits_.memory_mib == 0) limits_.memory_mib = default_memory_mib();
}

Budget Budget::for_seconds(double seconds) const {
  Limits limits = limits_;
  limits.seconds = seconds;
  return Budget(std::move(limits));
}

Budget Budget::for_states(std::uint64_t states) const {
  Budget rest = *this;
  rest.states_ = 0;
  rest.most_states_ = states;
  return rest;
}

double Budget::seconds_used() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

std::optional<Bounded> Budget::exhausted(std::uint64_t more_bytes) {
  if (limits_.interrupt != nullptr && *limits_.interrupt) return Bounded{Bound::Interrupt};
  const double now = seconds_used();
  if (now >= limits_.seconds || states_ > most_states_) {
    return Bounded{Bound::Timeout, static_cast<std::uint64_t>(std::ceil(limits_.seconds))};
  }
  if (now - memory_read_at_ >= kMemoryReadInterval || (more_bytes >> kMibShift) > 0) {
    memory_read_at_ = now;
    resident_bytes_ = memory_use().resident_bytes;
  }
  if ((resident_bytes_ + more_bytes) >> kMibShift >= limits_.memory_mib) {
    return Bounded{Bound::Memory, limits_.memory_mib};
  }
  if (limits_.on_progress && now - progress_shown_at_ >= kProgressInterval) {
    progress_shown_at_ = now;
    limits_.on_progress({states_, now, resident_bytes_ >> kMibShift});
  }
  return std::nullopt;
}

void Budget::check(std::uint64_t more_bytes) {
  if (const auto reason = exhausted(more_bytes)) throw CutShort{*reason};
}

}  // namespace ainfc::engine
