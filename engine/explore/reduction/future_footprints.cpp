#include "engine/explore/reduction/future_footprints.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "engine/explore/base/components.hpp"
#include "engine/explore/base/heuristics.hpp"

namespace ainfc::explore {

bool FutureFootprints::is_outgrown(std::uint32_t shape, const FutureFootprints& later) const {
  if (shape >= whole_.size()) return false;
  const auto lacks = [&](SetId own, SetId other) {
    const std::span<const Uses> had = sets_[own];
    const std::span<const Uses> has = later.sets_[other];
    const std::span<const Uses> all = later.sets_[later.of_all_steps_];
    for (std::size_t at = 0; at < has.size(); ++at) {
      const Uses added = at < had.size() ? has[at].without(had[at]) : has[at];
      if (added.conflict_with(all[at])) return true;
    }
    return false;
  };
  for (Gates gates = gates_; gates != 0; gates &= gates - 1) {
    const int gate = std::countr_zero(gates);
    const auto& now = later.before_gate_[gate].empty() ? later.whole_ : later.before_gate_[gate];
    if (lacks(before_gate_[gate][shape], now[shape])) return true;
  }
  return lacks(whole_[shape], later.whole_[shape]);
}

void ShapeGraph::add_step(ContentId thread, const Step& step, Footprint footprint) {
  const Gates needs = step.needs;
  const std::uint32_t from = slots_.thread(thread).shape;
  examples_.resize(std::max<std::size_t>(examples_.size(), from + 1));
  examples_[from] = thread;
  gates_ |= needs;
  for (const Footprint used : {footprint, step.footprint}) {
    for (const auto& [index, uses] : used) {
      of_all_steps_.resize(std::max<std::size_t>(of_all_steps_.size(), index + 1));
      of_all_steps_[index] = of_all_steps_[index] | uses;
    }
  }
  const Use use{needs, from, footprints_.intern(footprint).id};
  uses_.intern({&use, 1});
  const auto add_edge = [&](ContentId to, std::uint32_t loops_kept) {
    const Edge edge{needs, slots_.thread(to).shape, from, loops_kept};
    edges_.intern({&edge, 1});
    origins_.resize(std::max<std::size_t>(origins_.size(), edge.to + 1));
    if (origins_[edge.to].first == kVacant)
      origins_[edge.to] = {thread, slots_.thread(thread).gates & ~slots_.thread(to).gates};
  };
  for (const Result& result : step.results) {
    if (result.kind == ResultKind::Moved && result.thread >= kAlive) {
      add_edge(result.thread, result.loops_kept);
      const Edge back{0, from, slots_.thread(result.thread).shape, 0, 1};
      if (step.is_idle()) edges_.intern({&back, 1});
    }
    for (const Write& write : result.writes) {
      if (slots_.kind(write.slot) == SlotKind::Thread) add_edge(write.content, 0);
    }
  }
}

std::pair<std::vector<ShapeGraph::Edge>, std::vector<std::uint32_t>> ShapeGraph::edges_by_target(
    bool only_steps) const {
  const auto is_wanted = [&](std::uint32_t id) {
    return !only_steps || edges_[id].front().is_backwards == 0;
  };
  std::vector<std::uint32_t> first(slots_.shape_count() + 1);
  for (std::uint32_t id = 0; id < edges_.size(); ++id) {
    if (is_wanted(id)) ++first[edges_[id].front().to];
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<Edge> edges(first.back());
  for (std::uint32_t id = 0; id < edges_.size(); ++id) {
    if (is_wanted(id)) edges[--first[edges_[id].front().to]] = edges_[id].front();
  }
  return {std::move(edges), std::move(first)};
}

/// An endless execution has a thread, or a line of descendants, that takes a cycle of this graph.
/// On a cycle, the outermost loop that is gone round is the innermost that some step stays in.
Repetitions ShapeGraph::repetitions(Environment& env) const {
  const auto [edges, first] = edges_by_target(true);
  Components components;
  components.find(
      slots_.shape_count(), [&](auto shape) { return first[shape + 1] - first[shape]; },
      [&](auto shape, auto index) { return edges[first[shape] + index].from; }, [](auto) {},
      env.budget);

  Repetitions repetitions{.of_loop = std::vector<bool>(env.program.loops.size())};
  for (const Edge& edge : edges) {
    if (components.of(edge.from) != components.of(edge.to)) continue;
    repetitions.any = true;
    repetitions.before_threads |= slots_.thread(examples_[edge.from]).is_alone;
    if (edge.loops_kept == 0) continue;
    repetitions.of_loop[slots_.open_loops(examples_[edge.from])[edge.loops_kept - 1]] = true;
  }
  return repetitions;
}

/// Carries footprints backwards along the edges. Few distinct sets arise, so unions are remembered.
class ShapeGraph::Propagation {
 public:
  using SetId = FutureFootprints::SetId;

  Propagation(const ShapeGraph& graph, Interner<Uses>& sets) : graph_(graph), sets_(sets) {
    std::tie(edges_, first_) = graph.edges_by_target(false);
    sets.intern({});
    for (std::uint32_t id = 0; id < graph.footprints_.size(); ++id) {
      std::vector<Uses> dense;
      for (const auto& [index, uses] : graph.footprints_[id]) {
        dense.resize(index);
        dense.push_back(uses);
      }
      of_footprint_.push_back(sets.intern(dense).id);
    }
  }

  std::vector<SetId> run(Gates shut) {
    std::vector<SetId> futures(graph_.slots_.shape_count());
    for (std::uint32_t id = 0; id < graph_.uses_.size(); ++id) {
      const Use& use = graph_.uses_[id].front();
      if ((use.needs & shut) != 0) continue;
      futures[use.shape] = unite(futures[use.shape], of_footprint_[use.footprint]);
    }
    std::vector<std::uint32_t> pending(futures.size());
    std::iota(pending.begin(), pending.end(), 0U);
    while (!pending.empty()) {
      const std::uint32_t shape = pending.back();
      pending.pop_back();
      for (std::uint32_t at = first_[shape]; at < first_[shape + 1]; ++at) {
        const Edge& edge = edges_[at];
        if ((edge.needs & shut) != 0) continue;
        const SetId grown = unite(futures[edge.from], futures[shape]);
        if (std::exchange(futures[edge.from], grown) != grown) pending.push_back(edge.from);
      }
    }
    return futures;
  }

 private:
  SetId unite(SetId one, SetId other) {
    if (one == other || one == 0 || other == 0) return std::max(one, other);
    const auto [entry, is_new] = unions_.try_emplace(std::uint64_t{one} << 32 | other);
    if (!is_new) return entry->second;
    std::vector<Uses> both(sets_[one].begin(), sets_[one].end());
    both.resize(std::max(both.size(), sets_[other].size()));
    std::ranges::transform(sets_[other], both, both.begin(), std::bit_or());
    return entry->second = sets_.intern(both).id;
  }

  const ShapeGraph& graph_;
  Interner<Uses>& sets_;
  std::vector<Edge> edges_;
  std::vector<std::uint32_t> first_;
  std::vector<SetId> of_footprint_;
  std::unordered_map<std::uint64_t, SetId> unions_;
};

void ShapeGraph::guess_new_futures(FutureFootprints& futures) const {
  for (std::size_t shape = futures.whole_.size(); shape < origins_.size(); ++shape) {
    const auto [thread, opened] = origins_[shape];
    const std::uint32_t from = slots_.thread(thread).shape;
    const bool is_known = thread != kVacant && from < shape;
    futures.whole_.push_back(is_known ? futures.whole_[from] : 0);
    for (Gates gates = futures.gates_; gates != 0; gates &= gates - 1) {
      auto& table = futures.before_gate_[std::countr_zero(gates)];
      table.push_back(is_known && (opened & gates & -gates) == 0 ? table[from] : 0);
    }
  }
}

FutureFootprints ShapeGraph::futures() const {
  FutureFootprints futures;
  Propagation propagation(*this, futures.sets_);
  futures.of_all_steps_ = futures.sets_.intern(of_all_steps_).id;
  futures.whole_ = propagation.run(0);
  if (std::size_t{slots_.shape_count()} * std::popcount(gates_) > kMostGatedFutures) return futures;
  futures.gates_ = gates_;
  for (Gates gates = gates_; gates != 0; gates &= gates - 1) {
    futures.before_gate_[std::countr_zero(gates)] = propagation.run(gates & -gates);
  }
  return futures;
}

}  // namespace ainfc::explore
