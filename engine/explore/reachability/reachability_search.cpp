#include "engine/explore/reachability/reachability_search.hpp"

#include <algorithm>
#include <atomic>
#include <ranges>

#include "engine/explore/base/heuristics.hpp"
#include "engine/explore/reachability/cycle_proviso.hpp"

// Breadth-first search over an exact visited set. Every stored state is expanded, with all its
// threads or with a persistent set of them, so an empty queue means that no violation is reachable.
namespace ainfc::explore {
namespace {

constexpr StateIndex kStatesBetweenChecks = 4096;

}  // namespace

ReachabilitySearch::ReachabilitySearch(Space& space, std::optional<FutureFootprints> futures)
    : space_(space),
      futures_(std::move(futures)),
      packing_(space.slots(), 0),
      visited_(packing_.words()),
      fresh_(kChunksPerBatch + 1),
      waiting_(kChunksPerBatch + 1) {
  const std::uint32_t jobs = std::clamp(space.env().options.jobs, 1U, kMostWorkers);
  while (expanders_.size() < jobs) expanders_.emplace_back(space, packing_);

  std::vector<Word> packed(packing_.words());
  packing_.pack(space.initial(), packed.data());
  visited_.insert(packed.data(), VisitedSet::hash(packed.data(), packing_.words()));
  parents_.push_back(0);
  graph_.add_state();
}

ReachabilitySearch::Status ReachabilitySearch::run(std::uint64_t until,
                                                   StateIndex smallest_parallel_batch) {
  repack_if_needed();  // Other searches learn steps during a pause.
  while (!violating_) {
    if (queued() == 0 && waiting_count() == 0 && !meet_cycle_proviso()) return Status::Complete;
    if (expanded_ >= until) return Status::Paused;
    run_round(smallest_parallel_batch);
  }
  return Status::Violating;
}

void ReachabilitySearch::run_round(StateIndex smallest_parallel_batch) {
  Environment& env = space_.env();
  env.budget.report_states(env.states_visited);
  env.budget.check(visited_.bytes_to_grow(waiting_count()));

  const std::size_t words_per_state = std::size_t{space_.position_count()} * (packing_.words() + 1);
  const auto count = static_cast<StateIndex>(
      std::min<std::size_t>(queued(), std::max(kWordsPerBatch / words_per_state, kSmallestChunk)));
  expand_while_inserting(expanded_, count, count >= smallest_parallel_batch);
  expanded_ += count;
  env.states_visited += count;
  std::swap(fresh_, waiting_);
  for (const SuccessorBatch& batch : waiting_) take_notes(batch);
  if (!violating_) expand_missed();
}

void ReachabilitySearch::expand_while_inserting(StateIndex first, StateIndex count,
                                                bool is_shared_out) {
  visited_.reserve_states(waiting_count());
  const Word* const states = visited_.state(first);
  const std::size_t chunk = std::max(kSmallestChunk, count / kChunksPerBatch + 1);
  std::atomic<std::size_t> next_chunk = 0;
  const auto job = [&](std::size_t worker) {
    if (worker == 0) insert_waiting();
    Expander& expander = expanders_[worker];
    expander.prepare({.futures = futures()});
    for (std::size_t taken = next_chunk++; taken * chunk < count; taken = next_chunk++) {
      const std::size_t end = std::min<std::size_t>(count, (taken + 1) * chunk);
      for (std::size_t at = taken * chunk; at < end; ++at) {
        expander.expand(static_cast<StateIndex>(first + at), states + at * packing_.words(),
                        fresh_[taken]);
      }
    }
  };
  if (expanders_.size() == 1 || !is_shared_out) {
    job(0);
    return;
  }
  if (!workers_) workers_.emplace(expanders_.size());
  workers_->run(job);
}

void ReachabilitySearch::take_notes(const SuccessorBatch& batch) {
  coverage_.merge(batch.coverage);
  if (!violating_) violating_ = batch.violating;
  if (!batch.reduced.empty()) is_reduced_.resize(expanded_);
  for (const StateIndex index : batch.reduced) is_reduced_[index] = true;
}

void ReachabilitySearch::expand_missed() {
  std::vector<StateIndex> missed;
  for (const SuccessorBatch& batch : waiting_) {
    missed.insert(missed.end(), batch.missed.begin(), batch.missed.end());
  }
  if (missed.empty()) return;
  for (const StateIndex index : missed) learn(index, false);
  repack_if_needed();
  expand_alone(missed, false);
}

/// Computes the state's steps, and interns all that its successors are made of, so that the packing
/// can make room. Renamed contents are left until they are known to be needed.
void ReachabilitySearch::learn(StateIndex index, bool is_renaming_needed) {
  State current = state(index);
  space_.for_each_result(current, [&](Position position, const Result& result) {
    if (result.has_next_state() && (is_renaming_needed || Collector::may_intern(current, result))) {
      space_.successor(current, position, result, is_renaming_needed);
    }
  });
}

void ReachabilitySearch::expand_alone(std::vector<StateIndex> states, bool runs_all) {
  while (!states.empty()) {
    SuccessorBatch& batch = waiting_.back();
    expanders_.front().prepare({.futures = futures(), .is_alone = true, .runs_all = runs_all});
    for (const StateIndex index : states)
      expanders_.front().expand(index, visited_.state(index), batch);
    take_notes(batch);
    states = std::exchange(batch.missed, {});
    for (const StateIndex index : states) learn(index, true);
    repack_if_needed();
  }
}

bool ReachabilitySearch::update_futures() {
  if (!futures_) return false;
  repack_if_needed();
  const FutureFootprints earlier = *std::exchange(futures_, space_.futures());
  const Slots& slots = space_.slots();
  std::vector<bool> is_outgrown(slots.content_count(slots.thread_slots().front()));
  for (ContentId thread = kAlive; thread < is_outgrown.size(); ++thread) {
    is_outgrown[thread] = earlier.is_outgrown(slots.thread(thread).shape, *futures_);
  }
  if (std::ranges::count(is_outgrown, true) == 0) return false;

  State state(packing_.slot_count());
  std::vector<StateIndex> affected;
  for (StateIndex index = 0; index < is_reduced_.size(); ++index) {
    if (index % kStatesBetweenChecks == 0) {
      space_.env().budget.check();
      expand_alone(std::exchange(affected, {}), false);
      insert_waiting();
      state.resize(packing_.slot_count());
    }
    if (!is_reduced_[index]) continue;
    packing_.unpack(visited_.state(index), state);
    if (std::ranges::any_of(slots.thread_slots(), [&](Slot slot) {
          return state[slot] < is_outgrown.size() && is_outgrown[state[slot]];
        })) {
      // Its old steps may no longer commute with the rest, so no way out of a cycle may use them.
      graph_.forget_edges(index);
      first_unsettled_ = 0;
      affected.push_back(index);
    }
  }
  expand_alone(affected, false);
  return true;
}

bool ReachabilitySearch::meet_cycle_proviso() {
  if (!futures_ || first_unsettled_ == size()) return false;
  is_reduced_.resize(size());
  expanders_.front().prepare({.futures = futures(), .is_alone = true});
  const std::vector<StateIndex> ignored = states_to_expand_fully(
      {visited_, graph_, is_reduced_, first_unsettled_}, expanders_.front(), space_.env().budget);
  first_unsettled_ = size();
  expand_alone(ignored, true);
  return !ignored.empty();
}

std::size_t ReachabilitySearch::waiting_count() const {
  std::size_t words = 0;
  for (const SuccessorBatch& batch : waiting_) words += batch.successors.size();
  return words / (packing_.words() + 1);
}

void ReachabilitySearch::insert_waiting() {
  visited_.grow_table(waiting_count());
  for (SuccessorBatch& batch : waiting_) {
    insert(batch);
    batch.clear();
  }
}

[[gnu::flatten]] void ReachabilitySearch::insert(const SuccessorBatch& batch) {
  const std::size_t stride = packing_.words() + 1;
  const std::size_t lead = 16 * stride;
  const Word* const records = batch.successors.data();
  const std::size_t end = batch.successors.size();
  for (std::size_t at = 0; at < std::min(2 * lead, end); at += stride) {
    visited_.prefetch_bucket(SuccessorBatch::hash_in(records[at]));
  }
  for (std::size_t at = 0; at < end; at += stride) {
    if (at + 2 * lead < end)
      visited_.prefetch_bucket(SuccessorBatch::hash_in(records[at + 2 * lead]));
    if (at + lead < end) visited_.prefetch_state(SuccessorBatch::hash_in(records[at + lead]));
    const StateIndex parent = SuccessorBatch::parent_in(records[at]);
    const StateIndex index =
        visited_.insert(&records[at + 1], SuccessorBatch::hash_in(records[at]));
    if (index == parents_.size()) {
      parents_.push_back(parent);
      graph_.add_state();
    }
    graph_.add_edge(parent, index);
  }
}

void ReachabilitySearch::repack_if_needed() {
  if (packing_.fits(space_.slots())) return;
  insert_waiting();
  const bool is_too_soon = size() < size_at_repack_ + size_at_repack_ / 2;
  if (is_too_soon && std::size_t{size()} * packing_.words() > kCheapRepackWords) ++slack_;
  size_at_repack_ = size();

  const Packing wider(space_.slots(), slack_);
  VisitedSet repacked(wider.words());
  engine::Budget& budget = space_.env().budget;
  budget.check(repacked.bytes_to_grow(size()) + sizeof(Word) * wider.words() * size());
  repacked.grow_table(size());
  State state(packing_.slot_count());
  SuccessorBatch block;
  for (StateIndex index = 0; index < size();) {
    budget.check();
    block.clear();
    // In blocks, so that the buckets have arrived by the time that they are filled.
    for (const StateIndex end = std::min(size(), index + 64); index < end; ++index) {
      Word* record = block.successors.extend(wider.words() + 1);
      packing_.unpack(visited_.state(index), state);
      wider.pack(state, record + 1);
      record[0] = VisitedSet::hash(record + 1, wider.words());
      repacked.prefetch_bucket(static_cast<std::uint32_t>(record[0]));
    }
    for (std::size_t at = 0; at < block.successors.size(); at += wider.words() + 1) {
      repacked.insert(&block.successors[at + 1], static_cast<std::uint32_t>(block.successors[at]));
    }
  }
  packing_ = wider;
  visited_ = std::move(repacked);
}

State ReachabilitySearch::state(StateIndex index) const {
  State state(packing_.slot_count());
  packing_.unpack(visited_.state(index), state);
  return state;
}

std::vector<State> ReachabilitySearch::sample_queue() const {
  std::vector<State> samples;
  for (std::uint64_t index = expanded_; index < size(); index += queued() / kMostSamples + 1) {
    samples.push_back(state(static_cast<StateIndex>(index)));
  }
  return samples;
}

std::optional<StateIndex> ReachabilitySearch::find(const State& sorted) const {
  std::vector<Word> packed(packing_.words());
  packing_.pack(sorted, packed.data());
  const auto index = visited_.find(packed.data());
  // Contents that are newer than the packing do not survive it.
  return index && std::ranges::equal(trimmed(state(*index)), trimmed(sorted)) ? index
                                                                              : std::nullopt;
}

Route ReachabilitySearch::route_to(StateIndex index) const {
  std::vector<StateIndex> chain;
  for (; index != 0; index = parents_[index]) chain.push_back(index);
  Cursor cursor(space_);
  for (const StateIndex next : std::views::reverse(chain)) cursor.advance_to(state(next));
  return cursor.route();
}

Route ReachabilitySearch::route_to_violation() const {
  Cursor cursor(space_, route_to(violating_.value()));
  cursor.advance_to_violation();
  return cursor.route();
}

}  // namespace ainfc::explore
