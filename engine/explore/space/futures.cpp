#include "engine/explore/space/futures.hpp"

#include <algorithm>
#include <numeric>

namespace ainfc::explore {

void ShapeGraph::add_step(ContentId thread, const Step& step) {
  const std::uint32_t from = slots_.thread(thread).shape;
  while (own_footprints_.size() <= from) own_footprints_.push_back({});
  own_footprints_[from] = own_footprints_[from] | step.footprint;
  for (const Result& result : step.results) {
    if (result.thread >= kAlive) edges_.push_back({slots_.thread(result.thread).shape, from});
    for (const Write& write : result.writes) {
      if (slots_.kind(write.slot) != SlotKind::Thread) continue;
      edges_.push_back({slots_.thread(write.content).shape, from});
    }
  }
}

Futures ShapeGraph::futures() const {
  std::vector<Footprint> futures(own_footprints_.all().begin(), own_footprints_.all().end());
  futures.resize(slots_.shape_count());
  std::vector<Edge> edges(edges_.all().begin(), edges_.all().end());
  std::ranges::sort(edges);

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
  return Futures(std::move(futures));
}

}  // namespace ainfc::explore
