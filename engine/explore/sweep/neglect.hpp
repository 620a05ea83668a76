#pragma once

#include <vector>

#include "engine/explore/sweep/expander.hpp"
#include "engine/explore/sweep/successor_graph.hpp"

namespace ainfc::explore {

/// What a sweep with partial-order reduction has built, once its queue is empty.
struct ReducedGraph {
  const VisitedSet& states;
  const SuccessorGraph& successors;
  const std::vector<bool>& is_reduced;
  StateIndex first_unsettled;  ///< The earlier states are known to neglect no thread.
};

/// The cycle condition of partial-order reduction. A reduced search can go round in circles and
/// never run some thread. This gives the states to expand fully so that, from every state, each
/// thread that is left out there can still be run later. It tries to need few: where all threads
/// get their turn within the reduced graph, as around a table of philosophers, none.
std::vector<StateIndex> find_neglected(const ReducedGraph& graph, Expander& expander,
                                       engine::Budget& budget);

}  // namespace ainfc::explore
