#include "cli/process/heap.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

#include "engine/resources.hpp"

namespace ainfc::cli {

void prepare_heap() {
#ifdef __GLIBC__
  constexpr int kHugePage = 2 << 20;
  constexpr int kReserve = 32 * kHugePage;
  // The reserve is not resident, but `ulimit` would count it.
  if (engine::allocation_limit()) return;
  mallopt(M_MMAP_THRESHOLD, 2 * kHugePage);
  mallopt(M_TRIM_THRESHOLD, 2 * kReserve);
  mallopt(M_TOP_PAD, kReserve);
  char* const old_end = static_cast<char*>(sbrk(0));
  // A block that is never touched takes the heap up to the start of a huge page.
  const std::size_t gap = kHugePage - reinterpret_cast<std::uintptr_t>(old_end) % kHugePage;
  [[maybe_unused]] static void* volatile const filler = std::malloc(gap + kHugePage / 8);
  const char* const new_end = static_cast<char*>(sbrk(0));
  if (new_end > old_end + gap) madvise(old_end + gap, new_end - old_end - gap, MADV_HUGEPAGE);
  mallopt(M_TOP_PAD, kHugePage);
#endif
}

}  // namespace ainfc::cli
