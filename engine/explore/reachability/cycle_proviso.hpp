#pragma once

#include <vector>

#include "engine/explore/reachability/expander.hpp"
#include "engine/explore/reachability/successor_graph.hpp"

namespace ainfc::explore {

/// What a reachability search with partial-order reduction has built, once its queue is empty.
struct ReducedGraph {
  const VisitedSet& states;
  const SuccessorGraph& successors;
  const std::vector<bool>& is_reduced;
  StateIndex first_unsettled;  ///< The earlier states are known to ignore no thread.
};

/// The cycle proviso of partial-order reduction. A reduced search can go round in circles and
/// never run some thread. This gives the states to expand fully so that, from every state, each
/// thread that is left out there can still be run later. It tries to need few: where all threads
/// get their turn within the reduced graph, as around a table of philosophers, none.
std::vector<StateIndex> states_to_expand_fully(const ReducedGraph& graph, Expander& expander,
                                               engine::Budget& budget);

}  // namespace ainfc::explore
