#include "engine/resources.hpp"

#include <fmt/core.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>

namespace ainfc::engine {
namespace {

constexpr std::uint64_t kUnlimited = std::numeric_limits<std::uint64_t>::max();

std::uint64_t bytes_in(std::uint64_t pages) {
  return pages * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

std::uint64_t soft_limit_mib(int resource) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return kUnlimited;
  return limit.rlim_cur >> kMibShift;
}

/// A group is bound by the limits of the groups above it too.
std::uint64_t tightest_limit(std::string_view mount, std::string group, std::string_view file) {
  std::uint64_t tightest = kUnlimited;
  while (true) {
    if (std::uint64_t bytes = 0;
        std::ifstream(fmt::format("{}{}/{}", mount, group, file)) >> bytes) {
      tightest = std::min(tightest, bytes);
    }
    const std::size_t slash = group.rfind('/');
    if (slash == std::string::npos) return tightest;
    group.resize(slash);
  }
}

}  // namespace

std::optional<std::uint64_t> control_group_mib(const std::string& root) {
  const std::string mount = root + "/sys/fs/cgroup";
  std::uint64_t bytes = kUnlimited;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::string group = line.substr(line.find(':', line.find(':') + 1) + 1);
    if (line.starts_with("0::")) {
      bytes = std::min(bytes, tightest_limit(mount, group, "memory.max"));
    } else if (line.find(":memory:") != std::string::npos) {
      bytes = std::min(bytes, tightest_limit(mount + "/memory", group, "memory.limit_in_bytes"));
    }
  }
  return bytes == kUnlimited ? std::nullopt : std::optional(bytes >> kMibShift);
}

std::uint32_t usable_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) return 1;
  return static_cast<std::uint32_t>(CPU_COUNT(&cores));
}

std::uint64_t usable_memory_mib() {
  const std::uint64_t physical = bytes_in(static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)));
  const std::optional<AllocationLimit> limit = allocation_limit();
  static const std::uint64_t of_group = control_group_mib().value_or(kUnlimited);
  return std::min({physical >> kMibShift, of_group, limit ? limit->mib : kUnlimited});
}

std::optional<AllocationLimit> allocation_limit() {
  const std::uint64_t mapped = soft_limit_mib(RLIMIT_AS);
  const std::uint64_t data = soft_limit_mib(RLIMIT_DATA);
  if (data < mapped) return AllocationLimit{data, "ulimit -d", &MemoryUse::data_bytes};
  if (mapped == kUnlimited) return std::nullopt;
  return AllocationLimit{mapped, "ulimit -v", &MemoryUse::mapped_bytes};
}

MemoryUse memory_use(std::optional<pid_t> process) {
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::uint64_t skipped = 0;
  std::uint64_t data = 0;
  std::ifstream(fmt::format("/proc/{}/statm", process ? std::to_string(*process) : "self")) >>
      mapped >> resident >> skipped >> skipped >> skipped >> data;
  return {bytes_in(mapped), bytes_in(resident), bytes_in(data)};
}

}  // namespace ainfc::engine
