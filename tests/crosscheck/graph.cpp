#include "tests/crosscheck/graph.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <span>
#include <utility>

namespace ainfc::crosscheck {
namespace {

/// The generator confines each unbounded input to 0..2. A value on either side stands for the rest.
constexpr std::int32_t kLeastInput = -1;
constexpr std::int32_t kGreatestInput = 3;
constexpr std::uint64_t kInstructionsBeforeHangCheck = 500;
constexpr std::size_t kMostChoicesInStep = 500;

struct GraphTooLarge {};

constexpr replay::ObjectId kNoObject = UINT32_MAX;

/// A state, with all that has been printed on the way there.
struct Execution {
  replay::Machine machine;
  std::string output;
  replay::ObjectId first_changed = kNoObject;  ///< The oldest that this step has changed.
};

std::string spelling(replay::Value value) {
  if (value.is_handle()) return "thread ";
  return value.is_pointer() ? "pointer " : std::to_string(value.number()) + " ";
}

std::string ending(const Execution& execution) {
  std::string text = execution.output;
  for (std::size_t global = 0; global < execution.machine.program().globals.size(); ++global) {
    for (const replay::Value cell : execution.machine.state().objects[global].cells) {
      text += spelling(cell);
    }
  }
  return text;
}

/// Notes the asserts and prints of one step.
class Watcher : public replay::Observer {
 public:
  Watcher(Execution& execution, engine::ThreadId thread, Graph& graph)
      : execution_(execution), thread_(thread), graph_(graph) {}

  void on_fetch() override {
    const replay::Frame& frame = execution_.machine.state().threads[thread_].frames.back();
    const auto& [operation, span] = instruction_at(execution_.machine.program(), frame);
    if (std::holds_alternative<ir::Assert>(operation)) graph_.reached_asserts.insert(span);
    if (const auto* print = std::get_if<ir::Print>(&operation)) note(*print, frame);
  }
  void on_read(replay::Value /*cell*/) override {}
  void on_write(replay::Value cell, replay::Value after) override {
    if (execution_.machine.state().cell(cell) == after) return;
    execution_.first_changed = std::min(execution_.first_changed, cell.object());
  }
  void on_assign(ir::Register /*target*/, replay::Value /*after*/) override {}
  void on_input(const ir::Nondet& /*source*/, replay::Value /*input*/) override {}
  void on_pass(const ir::Operation& /*operation*/) override {}

 private:
  void note(const ir::Print& print, const replay::Frame& frame) {
    for (const ir::PrintItem& item : print.items) {
      execution_.output += item.value ? spelling(value_of(frame, *item.value)) : item.text;
      if (!item.value || print.items.front().text != "probe") continue;
      const std::int32_t value = value_of(frame, *item.value).number();
      if (std::ranges::count(graph_.probed, value) == 0) graph_.probed.push_back(value);
    }
  }

  Execution& execution_;
  engine::ThreadId thread_;
  Graph& graph_;
};

std::vector<Seat> waiting_seats(const replay::Machine& machine) {
  std::vector<Seat> seats;
  const replay::State& state = machine.state();
  for (Seat seat = 0; seat < state.live.size(); ++seat) {
    const replay::Thread& thread = state.threads[state.live[seat]];
    const auto& next = instruction_at(machine.program(), thread.frames.back()).operation;
    if (!thread.is_daemon && thread.point && !std::holds_alternative<ir::Join>(next) &&
        machine.program().points[*thread.point].kind == ir::PointKind::WaitEnd) {
      seats.push_back(seat);
    }
  }
  return seats;
}

class GraphBuilder {
 public:
  explicit GraphBuilder(const GraphOptions& options) : options_(options) {}

  Graph build(Execution start) {
    add(std::move(start));
    for (; !queue_.empty(); queue_.pop_front()) {
      expand(queue_.front());
      const Node& node = graph_.nodes.emplace_back(std::move(node_));
      if (options_.stops_at_failure && (!node.mishaps.empty() || node.is_deadlocked())) break;
    }
    graph_.nodes.resize(ids_.size(), Node{.is_discarded = true});
    return std::move(graph_);
  }

 private:
  NodeId add(Execution execution) {
    replay::StateKey key = execution.machine.key();
    if (!options_.lists_endings) execution.output.clear();
    key.insert(key.end(), execution.output.begin(), execution.output.end());
    const auto [entry, is_new] = ids_.try_emplace(std::move(key), ids_.size());
    if (ids_.size() > options_.most_states) throw GraphTooLarge{};
    if (is_new) queue_.push_back(std::move(execution));
    return entry->second;
  }

  void expand(const Execution& from) {
    node_ = {.waiting = waiting_seats(from.machine), .is_finished = from.machine.is_finished()};
    if (options_.lists_endings && node_.is_finished) {
      graph_.endings.insert(ending(from));
      return;
    }
    const std::vector<engine::ThreadId>& live = from.machine.state().live;
    for (seat_ = 0; seat_ < live.size(); ++seat_) {
      choices_.clear();
      if (from.machine.is_ready(live[seat_])) run(from, live[seat_], std::nullopt);
    }
  }

  /// Runs up to the input after `input`, and from there on with each of its values.
  void run(Execution execution, engine::ThreadId thread, std::optional<std::int32_t> input) {
    std::pair<std::int32_t, std::int32_t> range;
    const auto inputs = [&](std::int32_t low, std::int32_t high) {
      range = {std::max(low, kLeastInput), std::min(high, kGreatestInput)};
      return std::exchange(input, std::nullopt);
    };
    Watcher watcher(execution, thread, graph_);
    const replay::Stop stop =
        execution.machine.step(thread, {inputs, &watcher, kInstructionsBeforeHangCheck});
    if (stop.obstacle == replay::Obstacle::None)
      conclude(std::move(execution), stop);
    else if (stop.obstacle == replay::Obstacle::NeedsInput)
      choose(execution, thread, range);
  }

  void choose(const Execution& execution, engine::ThreadId thread,
              std::pair<std::int32_t, std::int32_t> range) {
    const auto [choice, is_new] = choices_.try_emplace(
        {execution.machine.key(), options_.lists_endings ? execution.output : "",
         has_changed_shared_data(execution)},
        true);
    if (choices_.size() > kMostChoicesInStep) throw GraphTooLarge{};
    bool& is_on_way = choice->second;
    if (!is_new) {
      if (is_on_way) node_.mishaps.push_back({seat_, engine::ViolationKind::Livelock});
      return;
    }
    for (std::int32_t value = range.first; value <= range.second; ++value) {
      run(execution, thread, value);
    }
    is_on_way = false;
  }

  /// An object that the step itself has made does not count.
  bool has_changed_shared_data(const Execution& execution) const {
    return execution.first_changed < queue_.front().machine.state().objects.size();
  }

  void conclude(Execution after, const replay::Stop& stop) {
    using enum replay::StepEnd;
    switch (stop.end) {
      case Failure: node_.mishaps.push_back({seat_, stop.fault.kind}); break;
      case Endless: node_.mishaps.push_back({seat_, engine::ViolationKind::Livelock}); break;
      case Discarded: node_.is_discarded = true; break;
      case CutOff: throw GraphTooLarge{};
      default:
        const bool changes = has_changed_shared_data(after);
        after.first_changed = kNoObject;
        node_.edges.push_back({add(std::move(after)), seat_, stop.end, changes});
    }
  }

  const GraphOptions& options_;
  Graph graph_;
  std::map<replay::StateKey, NodeId> ids_;
  std::deque<Execution> queue_;
  Node node_;
  Seat seat_ = 0;
  std::map<std::tuple<replay::StateKey, std::string, bool>, bool>
      choices_;  ///< Of the current step.
};

}  // namespace

std::optional<Graph> build_graph(const ir::Program& program, const engine::Restriction& restriction,
                                 const GraphOptions& options) {
  engine::Budget budget({.seconds = 30});
  try {
    return GraphBuilder(options).build({replay::Machine(program, restriction, budget)});
  } catch (const GraphTooLarge&) {
    return std::nullopt;
  } catch (const engine::CutShort&) {
    return std::nullopt;
  }
}

std::optional<std::string> ending_of(const ir::Program& program, const engine::Schedule& schedule) {
  const engine::Restriction none;
  engine::Budget budget;
  Execution execution{replay::Machine(program, none, budget)};
  Graph unused;
  std::size_t next = 0;
  const auto inputs = [&](std::int32_t /*low*/, std::int32_t /*high*/) {
    return std::optional(schedule.inputs.at(next++));
  };
  for (const engine::ThreadId thread : schedule.steps) {
    Watcher watcher(execution, thread, unused);
    if (!execution.machine.is_ready(thread) ||
        !execution.machine.step(thread, {inputs, &watcher}).is_switch_point()) {
      return std::nullopt;
    }
  }
  return execution.machine.is_finished() ? std::optional(ending(execution)) : std::nullopt;
}

}  // namespace ainfc::crosscheck
