#pragma once

#include <optional>
#include <vector>

#include "engine/explore/reachability/visited_set.hpp"
#include "engine/explore/space/coverage.hpp"

namespace ainfc::explore {

/// What came of expanding a run of states.
struct alignas(64) SuccessorBatch {
  /// For each successor: a word with its hash and its parent, then the packed state.
  BigArray<Word> successors;
  std::vector<StateIndex> missed;   ///< Not expanded, since that would change the environment.
  std::vector<StateIndex> reduced;  ///< Their successors rest on the futures of their threads.
  std::optional<StateIndex> violating;
  Coverage coverage;

  static Word header(std::uint32_t hash, StateIndex parent) { return Word{hash} << 32 | parent; }
  static std::uint32_t hash_in(Word header) { return static_cast<std::uint32_t>(header >> 32); }
  static StateIndex parent_in(Word header) { return static_cast<StateIndex>(header); }

  void clear() {
    successors.truncate(0);
    missed.clear();
    reduced.clear();
    violating.reset();
    coverage = {};
  }
};

/// Visits `record(0)` to `record(count - 1)`, each once what its insertion reads is in the cache.
template <class Record, class Visit>
void visit_prefetched(const VisitedSet& visited, std::size_t count, Record record, Visit visit) {
  constexpr std::size_t kLead = 24;
  const auto hash = [&](std::size_t at) { return SuccessorBatch::hash_in(*record(at)); };
  for (std::size_t at = 0; at < std::min(2 * kLead, count); ++at) visited.prefetch_bucket(hash(at));
  for (std::size_t at = 0; at < count; ++at) {
    if (at + 2 * kLead < count) visited.prefetch_bucket(hash(at + 2 * kLead));
    if (at + kLead < count) visited.prefetch_state(hash(at + kLead));
    visit(record(at));
  }
}

}  // namespace ainfc::explore
