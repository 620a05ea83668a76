#include "engine/explore/reduction/future_footprints.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "engine/explore/base/components.hpp"
#include "engine/explore/base/heuristics.hpp"

namespace ainfc::explore {

bool FutureFootprints::is_outgrown(std::uint32_t shape, const FutureFootprints& later) const {
  if (shape >= whole_.size()) return false;
  const auto lacks = [&](SetId own, SetId other) {
    const std::span<const Uses> mine = sets_[own];
    const std::span<const Uses> theirs = later.sets_[other];
    return theirs.size() > mine.size() ||
           !std::ranges::equal(
               theirs, mine.first(theirs.size()),
               [](const Uses& more, const Uses& had) { return (had | more) == had; });
  };
  for (Gates gates = gates_; gates != 0; gates &= gates - 1) {
    const int gate = std::countr_zero(gates);
    const auto& now = later.before_gate_[gate].empty() ? later.whole_ : later.before_gate_[gate];
    if (lacks(before_gate_[gate][shape], now[shape])) return true;
  }
  return lacks(whole_[shape], later.whole_[shape]);
}

void ShapeGraph::add_step(ContentId thread, const Step& step, Footprint footprint, Gates needs) {
  const std::uint32_t from = slots_.thread(thread).shape;
  examples_.resize(std::max<std::size_t>(examples_.size(), from + 1));
  examples_[from] = thread;
  gates_ |= needs;
  const Use use{needs, from, footprints_.intern(footprint).id};
  uses_.intern({&use, 1});
  const auto add_edge = [&](ContentId to, std::uint32_t loops_kept) {
    const Edge edge{needs, slots_.thread(to).shape, from, loops_kept};
    edges_.intern({&edge, 1});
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

FutureFootprints ShapeGraph::futures() const {
  FutureFootprints futures;
  Propagation propagation(*this, futures.sets_);
  futures.whole_ = propagation.run(0);
  if (std::size_t{slots_.shape_count()} * std::popcount(gates_) > kMostGatedFutures) return futures;
  futures.gates_ = gates_;
  for (Gates gates = gates_; gates != 0; gates &= gates - 1) {
    futures.before_gate_[std::countr_zero(gates)] = propagation.run(gates & -gates);
  }
  return futures;
}

}  // namespace ainfc::explore
