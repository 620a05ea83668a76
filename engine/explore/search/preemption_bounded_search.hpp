#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/explore/space/coverage.hpp"
#include "engine/explore/space/state_set.hpp"

namespace ainfc::explore {

/// Visits all executions without a switch, then those with one, and so on. So the first violation
/// that it finds has the fewest switches. It applies `--switches` and Restriction::forbidden.
class PreemptionBoundedSearch {
 public:
  enum class Status : std::uint8_t { Paused, Found, Complete, OutOfSwitches };
  using Target = std::function<bool(const State&)>;

  /// With a goal, it looks for a state of that kind too.
  explicit PreemptionBoundedSearch(Space& space, Target goal = nullptr);
  /// Goes on from the end of a route, and looks past cycles of waits.
  PreemptionBoundedSearch(Space& space, const Route& start);

  Status run(std::uint64_t more_nodes);

  /// After Status::Found.
  const Route& route() const { return *route_; }
  const Coverage& coverage() const { return coverage_; }
  /// All executions with so many switches have been covered.
  std::optional<std::uint32_t> complete_switches() const;

 private:
  using NodeId = std::uint32_t;
  static constexpr std::uint32_t kNone = UINT32_MAX;

  struct Node {
    std::uint32_t state = 0;
    Position yielding = kNone;   ///< The thread that it costs a switch to leave.
    std::uint32_t switched = 0;  ///< The yields of forbidden sets that it has switched at.
    NodeId parent = kNone;
    Position mover = 0;  ///< In the parent's state.
    std::uint32_t result = 0;
    NodeId same_state = kNone;  ///< An earlier node.
  };

  void visit(NodeId id);
  void switch_away(NodeId id);
  bool take_step(NodeId id, State& state, Position position, std::uint32_t switched);
  void add(Node node, const State& state);
  std::optional<std::uint32_t> switched_after(std::uint32_t switched, ir::PointId yield);
  bool would_find_more();
  Cursor follow(NodeId id) const;

  Space& space_;
  Target goal_;
  Route start_;
  StateSet states_;
  BigArray<Node> nodes_;
  BigArray<NodeId> last_node_of_state_;
  Interner<ir::PointId> switched_sets_;

  std::uint32_t switches_ = 0;
  NodeId next_ = 0;
  /// Nodes whose other threads have not been run: those of the layer before, and of this one.
  std::vector<NodeId> to_switch_now_;
  std::vector<NodeId> to_switch_later_;

  Coverage coverage_;
  std::optional<Route> route_;
};

}  // namespace ainfc::explore
