#include "engine/explore/reduction/future_footprints.hpp"

#include <algorithm>
#include <numeric>

#include "engine/explore/base/components.hpp"

namespace ainfc::explore {

void ShapeGraph::add_step(ContentId thread, const Step& step) {
  const std::uint32_t from = slots_.thread(thread).shape;
  while (own_footprints_.size() <= from) own_footprints_.push_back({});
  own_footprints_[from] = own_footprints_[from] | step.footprint;
  for (const Result& result : step.results) {
    if (result.kind == ResultKind::Moved && result.thread >= kAlive) {
      edges_.push_back({slots_.thread(result.thread).shape, from, thread, result.loops_kept});
    }
    for (const Write& write : result.writes) {
      if (slots_.kind(write.slot) != SlotKind::Thread) continue;
      edges_.push_back({slots_.thread(write.content).shape, from, thread, 0});
    }
  }
}

std::vector<ShapeGraph::Edge> ShapeGraph::edges_by_target() const {
  std::vector<Edge> edges(edges_.all().begin(), edges_.all().end());
  std::ranges::sort(edges, {}, &Edge::to);
  return edges;
}

/// An endless execution has a thread, or a line of descendants, that takes a cycle of this graph.
/// On a cycle, the outermost loop that is gone round is the innermost that some step stays in.
Repetitions ShapeGraph::repetitions(Environment& env) const {
  const std::vector<Edge> edges = edges_by_target();
  std::vector<std::uint32_t> first_edge(slots_.shape_count() + 1);
  for (const Edge& edge : edges) ++first_edge[edge.to + 1];
  std::partial_sum(first_edge.begin(), first_edge.end(), first_edge.begin());
  Components components;
  components.find(
      slots_.shape_count(), [&](auto shape) { return first_edge[shape + 1] - first_edge[shape]; },
      [&](auto shape, auto index) { return edges[first_edge[shape] + index].from; }, [](auto) {},
      env.budget);

  Repetitions repetitions{.of_loop = std::vector<bool>(env.program.loops.size())};
  for (const Edge& edge : edges) {
    if (components.of(edge.from) != components.of(edge.to)) continue;
    repetitions.any = true;
    if (edge.loops_kept > 0)
      repetitions.of_loop[slots_.open_loops(edge.thread)[edge.loops_kept - 1]] = true;
  }
  return repetitions;
}

FutureFootprints ShapeGraph::futures() const {
  std::vector<Footprint> futures(own_footprints_.all().begin(), own_footprints_.all().end());
  futures.resize(slots_.shape_count());
  const std::vector<Edge> edges = edges_by_target();

  std::vector<std::uint32_t> pending(futures.size());
  std::iota(pending.begin(), pending.end(), 0U);
  while (!pending.empty()) {
    const std::uint32_t shape = pending.back();
    pending.pop_back();
    for (const Edge& edge : std::ranges::equal_range(edges, shape, {}, &Edge::to)) {
      const Footprint grown = futures[edge.from] | futures[shape];
      if (grown == futures[edge.from]) continue;
      futures[edge.from] = grown;
      pending.push_back(edge.from);
    }
  }
  return FutureFootprints(std::move(futures));
}

}  // namespace ainfc::explore
