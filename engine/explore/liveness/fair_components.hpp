#pragma once

#include <vector>

#include "engine/explore/base/components.hpp"
#include "engine/explore/liveness/transition_graph.hpp"

namespace ainfc::explore {

/// The strongly connected components of a TransitionGraph, and what each thread can do in and after
/// each.
///
/// An endless execution ends up inside one component. One that visits all of a component is as fair
/// as any, so a component holds a weakly fair execution if each thread either moves in it or is
/// somewhere unable to (Lichtenstein and Pnueli). What one thread can do is read off a second set
/// of components, those of the graph of seats.
class FairComponents {
 public:
  using Node = TransitionGraph::Node;
  using Seat = TransitionGraph::Seat;
  static constexpr std::uint32_t kNeverMoves = UINT32_MAX;

  /// What can happen from a state on.
  struct Outlook {
    bool can_end = false;  ///< See TransitionGraph::is_end.
    bool can_change = false;
    bool is_cyclic = false;
  };

  /// What one thread can do from a state on. It is known only where no end can be reached.
  struct ThreadOutlook {
    std::uint32_t loops_kept = kNeverMoves;         ///< The least over all its later steps.
    std::uint32_t loops_kept_within = kNeverMoves;  ///< The same within the state's component.
    bool can_change = false;
    bool is_blocked_within = false;

    bool can_move() const { return loops_kept != kNeverMoves; }
    bool moves_within() const { return loops_kept_within != kNeverMoves; }
  };

  /// If it `is_lenient`, any thread that stands at a wait is taken to be unable to run at times.
  FairComponents(const TransitionGraph& graph, bool is_lenient);

  std::uint32_t component(Node node) const { return states_.of(node); }
  const Outlook& outlook(Node node) const { return outlooks_[component(node)]; }
  const ThreadOutlook& thread_outlook(Seat seat) const { return thread_outlooks_[seats_.of(seat)]; }
  /// The earliest node of each component that holds a fair execution and leads to no end.
  const std::vector<Node>& fair_without_end() const { return fair_without_end_; }

 private:
  void find_state_components();
  void find_seat_components();
  void add_outlook(std::span<const Node> members);
  void add_thread_outlook(std::span<const Seat> members);
  bool is_followed(Seat seat) const;
  bool is_fair(Node node) const;

  const TransitionGraph& graph_;
  bool is_lenient_;
  Components states_;
  Components seats_;
  std::vector<Outlook> outlooks_;
  std::vector<ThreadOutlook> thread_outlooks_;
  std::vector<Node> fair_without_end_;
};

}  // namespace ainfc::explore
