#pragma once

#include <sys/types.h>

#include <cstdint>
#include <optional>

namespace ainfc::cli {

/// The cores that this process may run on.
std::uint32_t usable_cores();

/// The least of the machine's memory, the control group's limit and `ulimit -v`.
std::uint64_t usable_memory_mib();

/// `ulimit -v`, if it is set.
std::optional<std::uint64_t> address_space_mib();

struct MemoryUse {
  std::uint64_t mapped_mib = 0;
  double resident_mib = 0;
};

MemoryUse memory_use(pid_t process);

}  // namespace ainfc::cli
