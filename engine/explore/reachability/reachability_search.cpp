#include "engine/explore/reachability/reachability_search.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include "engine/explore/base/heuristics.hpp"
#include "engine/explore/reachability/cycle_proviso.hpp"

// Breadth-first search over an exact visited set. Every stored state is expanded, with all its
// threads or with a persistent set of them, so an empty queue means that no violation is reachable.
namespace ainfc::explore {
namespace {

constexpr StateIndex kStatesBetweenChecks = 4096;

std::uint32_t jobs_in(const Space& space) { return std::max(space.env().options.jobs, 1U); }

}  // namespace

ReachabilitySearch::ReachabilitySearch(Space& space, std::optional<FutureFootprints> futures)
    : space_(space),
      futures_(std::move(futures)),
      store_(space.slots(), space.env().budget, space.initial(), jobs_in(space)),
      batches_(kChunksPerJob * jobs_in(space)) {
  while (expanders_.size() < jobs_in(space)) expanders_.emplace_back(space, store_.packing());
}

ReachabilitySearch::Status ReachabilitySearch::run(std::uint64_t until,
                                                   StateIndex smallest_parallel_batch) {
  store_.repack_if_needed();  // Other searches learn steps during a pause.
  while (!violating_) {
    if (queued() == 0 && !meet_cycle_proviso()) return Status::Complete;
    if (expanded_ >= until) return Status::Paused;
    run_round(until, smallest_parallel_batch);
  }
  return Status::Violating;
}

void ReachabilitySearch::run_round(std::uint64_t until, StateIndex smallest_parallel_batch) {
  Environment& env = space_.env();
  env.budget.report_states(env.states_visited);
  const std::size_t words_per_state =
      std::size_t{space_.position_count()} * (store_.packing().words() + 1);
  const std::size_t wanted =
      std::min<std::uint64_t>(kWordsPerBatch / words_per_state, until - expanded_);
  const StateIndex first = expanded_;
  const std::size_t count = std::min<std::size_t>(queued(), std::max(wanted, kSmallestChunk));
  const bool is_shared_out = expanders_.size() > 1 && count >= smallest_parallel_batch;
  const std::size_t chunks = is_shared_out ? std::min(count, batches_.size()) : 1;

  const auto expand_chunk = [&](std::size_t chunk, std::size_t worker) {
    expanders_[worker].prepare({.futures = futures()});
    const std::size_t end = first + count * (chunk + 1) / chunks;
    for (auto index = static_cast<StateIndex>(first + count * chunk / chunks); index < end; ++index)
      expanders_[worker].expand(index, store_.visited().state(index), batches_[chunk]);
  };
  if (is_shared_out && !workers_) workers_.emplace(expanders_.size());
  is_shared_out ? workers_->for_each(chunks, expand_chunk) : expand_chunk(0, 0);
  expanded_ += count;
  env.states_visited += count;
  std::vector<StateIndex> missed;
  take_in(std::span(batches_).first(chunks), is_shared_out ? &*workers_ : nullptr, missed);
  if (!violating_) expand_missed(std::move(missed), false);
}

void ReachabilitySearch::take_in(std::span<SuccessorBatch> batches, Workers* workers,
                                 std::vector<StateIndex>& missed) {
  store_.insert(batches, workers);
  for (SuccessorBatch& batch : batches) {
    coverage_.merge(batch.coverage);
    if (!violating_) violating_ = batch.violating;
    if (!batch.reduced.empty()) is_reduced_.resize(expanded_);
    for (const StateIndex index : batch.reduced) is_reduced_[index] = true;
    missed.insert(missed.end(), batch.missed.begin(), batch.missed.end());
    batch.clear();
  }
}

void ReachabilitySearch::expand(std::span<const StateIndex> states, bool runs_all) {
  Expander& expander = expanders_.front();
  expander.prepare({.futures = futures(), .runs_all = runs_all});
  for (const StateIndex index : states)
    expander.expand(index, store_.visited().state(index), batches_.front());
  std::vector<StateIndex> missed;
  take_in({batches_.data(), 1}, nullptr, missed);
  expand_missed(std::move(missed), runs_all);
}

void ReachabilitySearch::expand_missed(std::vector<StateIndex> states, bool runs_all) {
  Expander& expander = expanders_.front();
  while (!states.empty()) {
    expander.prepare({.futures = futures(), .runs_all = runs_all});
    for (const StateIndex index : std::exchange(states, {}))
      expander.expand_learning(index, store_.visited().state(index), batches_.front());
    take_in({batches_.data(), 1}, nullptr, states);
    if (futures_) space_.guess_new_futures(*futures_);
    store_.repack_if_needed();
  }
}

bool ReachabilitySearch::update_futures() {
  if (!futures_) return false;
  store_.repack_if_needed();
  const FutureFootprints earlier = *std::exchange(futures_, space_.futures());
  const Slots& slots = space_.slots();
  std::vector<bool> is_outgrown(slots.content_count(slots.thread_slots().front()));
  for (ContentId thread = kAlive; thread < is_outgrown.size(); ++thread) {
    is_outgrown[thread] = earlier.is_outgrown(slots.thread(thread).shape, *futures_);
  }
  if (std::ranges::count(is_outgrown, true) == 0) return false;

  State state;
  std::vector<StateIndex> affected;
  for (StateIndex index = 0; index < is_reduced_.size(); ++index) {
    if (index % kStatesBetweenChecks == 0) {
      expand(std::exchange(affected, {}), false);
      state.resize(store_.packing().slot_count());
    }
    if (!is_reduced_[index]) continue;
    store_.packing().unpack(store_.visited().state(index), state);
    if (std::ranges::any_of(slots.thread_slots(), [&](Slot slot) {
          return state[slot] < is_outgrown.size() && is_outgrown[state[slot]];
        })) {
      // Its old steps may no longer commute with the rest, so no way out of a cycle may use them.
      store_.graph().forget_edges(index);
      first_unsettled_ = 0;
      affected.push_back(index);
    }
  }
  expand(affected, false);
  return true;
}

bool ReachabilitySearch::meet_cycle_proviso() {
  if (!futures_ || first_unsettled_ == size()) return false;
  is_reduced_.resize(size());
  expanders_.front().prepare({.futures = futures()});
  const std::vector<StateIndex> ignored =
      states_to_expand_fully({store_.visited(), store_.graph(), is_reduced_, first_unsettled_},
                             expanders_.front(), space_.env().budget);
  first_unsettled_ = size();
  store_.repack_if_needed();
  expand(ignored, true);
  return !ignored.empty();
}

std::vector<State> ReachabilitySearch::sample_queue() const {
  std::vector<State> samples;
  for (std::uint64_t index = expanded_; index < size(); index += queued() / kMostSamples + 1) {
    samples.push_back(state(static_cast<StateIndex>(index)));
  }
  return samples;
}

Route ReachabilitySearch::route_to(StateIndex index) const {
  std::vector<StateIndex> chain;
  for (; index != 0; index = store_.parent(index)) chain.push_back(index);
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
