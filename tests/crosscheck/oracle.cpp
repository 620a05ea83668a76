#include "tests/crosscheck/oracle.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>
#include <deque>
#include <utility>

namespace ainfc::crosscheck {
namespace {

using Component = std::vector<NodeId>;

std::vector<Component> strong_components(const Graph& graph) {
  boost::adjacency_list<> arrows(graph.nodes.size());
  for (NodeId id = 0; id < graph.nodes.size(); ++id) {
    for (const Edge& edge : graph.nodes[id].edges) boost::add_edge(id, edge.target, arrows);
  }
  std::vector<std::size_t> numbers(graph.nodes.size());
  std::vector<Component> components(boost::strong_components(arrows, numbers.data()));
  for (NodeId id = 0; id < graph.nodes.size(); ++id) components[numbers[id]].push_back(id);
  return components;
}

template <class Test>
bool any_edge(const Graph& graph, const Component& component, Test test) {
  return std::ranges::any_of(
      component, [&](NodeId id) { return std::ranges::any_of(graph.nodes[id].edges, test); });
}

/// Whether every execution that gets there stays there for ever, unfinished.
bool is_trap(const Graph& graph, const Component& component) {
  const auto can_end = [&](NodeId id) {
    const Node& node = graph.nodes[id];
    return node.is_finished || node.is_discarded || !node.mishaps.empty() || node.edges.empty();
  };
  return std::ranges::none_of(component, can_end) &&
         !any_edge(graph, component, [&](const Edge& edge) {
           return !std::ranges::binary_search(component, edge.target);
         });
}

bool ever_runs(const Graph& graph, NodeId start, Seat start_seat) {
  std::set<std::pair<NodeId, Seat>> seen;
  for (std::vector pending{std::pair(start, start_seat)}; !pending.empty();) {
    const auto [id, seat] = pending.back();
    pending.pop_back();
    if (!seen.emplace(id, seat).second) continue;
    for (const Edge& edge : graph.nodes[id].edges) {
      if (edge.mover == seat) return true;
      const bool moves_up = edge.end == replay::StepEnd::Exit && edge.mover < seat;
      pending.emplace_back(edge.target, moves_up ? seat - 1 : seat);
    }
  }
  return false;
}

void note_livelocks(const Graph& graph, const Component& trap, Truth& truth) {
  using enum engine::LivelockKind;
  if (truth.can_finish) truth.livelocks.insert(CannotFinish);
  if (!any_edge(graph, trap, std::mem_fn(&Edge::changes_shared_data))) {
    truth.livelocks.insert(NoProgress);
  }
  for (const Seat seat : graph.nodes[trap.front()].waiting) {
    if (!ever_runs(graph, trap.front(), seat)) truth.livelocks.insert(WaitsForGood);
  }
}

/// A shortest path, over pairs of a state and the thread that has just yielded.
std::optional<std::uint32_t> fewest_switches(const Graph& graph) {
  using Arrival = std::pair<NodeId, std::optional<Seat>>;
  std::optional<std::uint32_t> fewest;
  const auto fail_after = [&](std::uint32_t count) {
    fewest = std::min(fewest.value_or(count), count);
  };
  std::set<Arrival> seen;
  for (std::deque<std::pair<Arrival, std::uint32_t>> queue(1); !queue.empty();) {
    const auto [arrival, switches] = queue.front();
    queue.pop_front();
    if (!seen.insert(arrival).second) continue;
    const Node& node = graph.nodes[arrival.first];
    const auto is_switch = [&](Seat mover) { return arrival.second.value_or(mover) != mover; };
    if (node.is_deadlocked()) fail_after(switches);
    for (const Mishap& mishap : node.mishaps) {
      if (mishap.kind == engine::ViolationKind::Livelock) continue;
      fail_after(switches + (is_switch(mishap.mover) ? 1 : 0));
    }
    for (const Edge& edge : node.edges) {
      Arrival next{edge.target, std::nullopt};
      if (edge.end == replay::StepEnd::Yield) next.second = edge.mover;
      if (is_switch(edge.mover)) {
        queue.emplace_back(next, switches + 1);
      } else {
        queue.emplace_front(next, switches);
      }
    }
  }
  return fewest;
}

void note_failures(const Node& node, Truth& truth) {
  if (node.is_deadlocked()) truth.violations.insert(engine::ViolationKind::Deadlock);
  for (const Mishap& mishap : node.mishaps) {
    truth.violations.insert(mishap.kind);
    if (mishap.kind == engine::ViolationKind::Livelock) {
      truth.livelocks.insert(engine::LivelockKind::NoSwitchPoint);
    }
  }
}

}  // namespace

std::string Truth::verdict() const {
  if (violations.empty()) return is_vacuous ? "vacuous" : "verified";
  std::string text;
  for (const engine::ViolationKind kind : violations) (text += "|") += replay::name_of(kind);
  return text.substr(1);
}

Truth truth_of(const Graph& graph) {
  Truth truth{.reached_asserts = graph.reached_asserts,
              .can_finish = std::ranges::any_of(graph.nodes, &Node::is_finished)};
  for (const Node& node : graph.nodes) note_failures(node, truth);
  if (!truth.violations.empty()) truth.fewest_switches = fewest_switches(graph);
  bool has_cycle = false;
  for (const Component& component : strong_components(graph)) {
    has_cycle = has_cycle || any_edge(graph, component, [&](const Edge& edge) {
                  return edge.target == component.front();
                });
    if (is_trap(graph, component)) note_livelocks(graph, component, truth);
  }
  if (!truth.livelocks.empty()) truth.violations.insert(engine::ViolationKind::Livelock);
  truth.is_vacuous = truth.violations.empty() && !truth.can_finish && !has_cycle;
  return truth;
}

ir::Program with_loops_bounded(ir::Program program, std::int32_t rounds) {
  for (ir::Function& function : program.functions) {
    const ir::Register is_within = function.register_count++;
    for (ir::Block& block : function.blocks) {
      for (const auto& [operation, span] : std::exchange(block.instructions, {})) {
        const auto* round = std::get_if<ir::LoopRound>(&operation);
        if (round == nullptr || program.in_stdlib(span)) {
          block.instructions.push_back({operation, span});
          continue;
        }
        const ir::Operand count = ir::Operand::in(round->counter);
        block.instructions.insert(
            block.instructions.end(),
            {{ir::Binary{round->counter, ir::BinaryOp::Add, count, ir::Operand::constant(1)}},
             {ir::Binary{is_within, ir::BinaryOp::Le, count, ir::Operand::constant(rounds)}},
             {ir::Assume{ir::Operand::in(is_within)}}});
      }
    }
  }
  return program;
}

}  // namespace ainfc::crosscheck
