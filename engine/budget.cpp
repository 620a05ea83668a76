#include "engine/budget.hpp"

#include <unistd.h>

#include <cmath>
#include <fstream>

namespace ainfc::engine {
namespace {

constexpr int kMibShift = 20;
constexpr double kMemoryReadInterval = 0.004;
constexpr double kProgressInterval = 0.25;

std::uint64_t page_bytes() { return static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE)); }

}  // namespace

std::uint64_t resident_bytes() {
  std::uint64_t mapped_pages = 0;
  std::uint64_t resident_pages = 0;
  std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages;
  return resident_pages * page_bytes();
}

Budget::Budget(Limits limits) : limits_(std::move(limits)) {
  if (limits_.memory_mib == 0) {
    const auto pages = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES));
    limits_.memory_mib = (pages * page_bytes() / 2) >> kMibShift;
  }
}

double Budget::seconds_used() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

std::optional<Bounded> Budget::exhausted(std::uint64_t more_bytes) {
  if (limits_.interrupt != nullptr && *limits_.interrupt) return Bounded{Bound::Interrupt};
  const double now = seconds_used();
  if (now >= limits_.seconds) {
    return Bounded{Bound::Timeout, static_cast<std::uint64_t>(std::ceil(limits_.seconds))};
  }
  if (now - memory_read_at_ >= kMemoryReadInterval || (more_bytes >> kMibShift) > 0) {
    memory_read_at_ = now;
    resident_bytes_ = resident_bytes();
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
