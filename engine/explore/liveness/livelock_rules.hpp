#pragma once

#include <optional>
#include <vector>

#include "engine/explore/liveness/fair_components.hpp"
#include "engine/explore/liveness/loop_leavers.hpp"

namespace ainfc::explore {

/// What is wrong in one state of a fair component that leads to no end.
struct Diagnosis {
  struct Trapped {
    Position position;
    ir::LoopId loop;
    bool is_livelock;
  };

  std::optional<engine::LivelockKind> kind;  ///< Not set if the model may go on like that.
  std::optional<Position> waiting;           ///< A thread that waits for good.
  std::vector<Trapped> trapped;              ///< Those that make it a livelock come first.
};

/// The language's definition of a livelock, put to the components of a graph.
class LivelockRules {
 public:
  /// Who is taken to leave a loop on some other occasion, of those loops that anyone leaves.
  enum class Leavers : std::uint8_t {
    Nobody,
    AsInGraph,  ///< For a graph from the initial state on.
    Everybody,
  };

  LivelockRules(const TransitionGraph& graph, const FairComponents& components, Leavers leavers,
                bool can_finish);

  Diagnosis diagnose(TransitionGraph::Node node);

 private:
  std::optional<Diagnosis::Trapped> trap_of(TransitionGraph::Seat seat);
  bool leaves_elsewhere(TransitionGraph::Seat seat, ir::LoopId loop);

  const TransitionGraph& graph_;
  const FairComponents& components_;
  Leavers assumed_;
  bool can_finish_;
  std::vector<bool> has_exit_;
  std::optional<LoopLeavers> leavers_;
};

}  // namespace ainfc::explore
