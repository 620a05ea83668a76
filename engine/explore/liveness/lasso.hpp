#pragma once

#include <vector>

#include "engine/explore/liveness/fair_components.hpp"

namespace ainfc::explore {

/// A shortest way from the root of a graph to a node.
std::vector<Choice> way_to(const TransitionGraph& graph, TransitionGraph::Node goal);

/// A cycle through a node of a fair component, in which each thread moves or is unable to. A thread
/// that can move goes round the outermost loop that it can.
std::vector<Choice> fair_cycle(const TransitionGraph& graph, const FairComponents& components,
                               TransitionGraph::Node start);

}  // namespace ainfc::explore
