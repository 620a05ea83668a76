#pragma once

#include <set>

#include "tests/crosscheck/graph.hpp"

namespace ainfc::crosscheck {

/// What the definition of the language says about a graph's endless executions.
struct EndlessTruth {
  std::set<engine::LivelockKind> livelocks;
  bool has_fair_execution = false;  ///< From a state that leads to no end.
};

EndlessTruth judge_endless(const Graph& graph, bool can_finish);

}  // namespace ainfc::crosscheck
