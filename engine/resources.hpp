#pragma once

#include <sys/types.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace ainfc::engine {

inline constexpr int kMibShift = 20;

/// The cores that this process may run on.
std::uint32_t usable_cores();

/// The least of the machine's memory, the control group's limit, `ulimit -v` and `ulimit -d`.
std::uint64_t usable_memory_mib();

/// What a search may take unless it is told otherwise.
inline std::uint64_t default_memory_mib() { return usable_memory_mib() / 2; }

/// The tightest limit of this process's control groups, of version 1 or 2. `root` is the folder
/// that holds `proc` and `sys`.
std::optional<std::uint64_t> control_group_mib(const std::string& root = "");

struct MemoryUse {
  std::uint64_t mapped_bytes = 0;
  std::uint64_t resident_bytes = 0;
  std::uint64_t data_bytes = 0;  ///< Mapped, private and writable.
};

/// A limit at which allocations fail.
struct AllocationLimit {
  std::uint64_t mib = 0;
  std::string_view command;            ///< `ulimit -v` or `ulimit -d`.
  std::uint64_t MemoryUse::* counted;  ///< What it applies to.
};

/// The lower of the two, if either is set.
std::optional<AllocationLimit> allocation_limit();

/// Of this process, unless another is given. All zero for one that has ended.
MemoryUse memory_use(std::optional<pid_t> process = std::nullopt);

}  // namespace ainfc::engine
