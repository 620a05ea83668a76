#pragma once

#include <cstdint>
#include <span>

#include "engine/explore/reduction/future_footprints.hpp"

namespace ainfc::explore {

/// A live thread of the state that is being expanded.
struct LiveThread {
  Position position = 0;
  ContentId thread = 0;
  const Step* step = nullptr;
};

/// A set of live threads, by their index.
using ThreadSet = std::uint64_t;
inline constexpr ThreadSet kAllThreads = UINT64_MAX;

/// Partial-order reduction by persistent sets (Godefroid), with the necessary enabling steps of
/// Valmari's stubborn sets: a few threads whose next steps commute with all that the other threads
/// can ever do before one of the few moves. Whatever the others could do first they can also do
/// afterwards, so only the few need to be run now. Gives kAllThreads if that saves nothing.
///
/// What another thread can do only after taking a lock that one of the few holds, or after joining
/// one of them, it cannot do first. So a critical section is mostly run as if it were one step.
///
/// The futures are learnt from the steps seen so far rather than derived from the code, which makes
/// them exact for `fork[left]`. That is sound if the search ends with sets that fit the final
/// futures. Suppose that some step had not been seen: on a shortest execution to such a step, all
/// earlier steps obey the futures, and so does what it reads before it leaves the cache's tree. The
/// reduction therefore keeps an execution that reaches it, and the search would have seen it.
ThreadSet persistent_set(std::span<const LiveThread> threads, const Slots& slots,
                         const FutureFootprints& futures);

}  // namespace ainfc::explore
