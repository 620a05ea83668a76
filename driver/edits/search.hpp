#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <set>

#include "driver/edits/proposal.hpp"
#include "driver/edits/script.hpp"
#include "driver/placement/checker.hpp"

namespace ainfc::edits {

/// Counterexample-guided search for a few edits under which a model passes its check.
///
/// A failing execution says which edits could prevent it. They are tried in the order of their
/// Rank, each first on the failures that are known, and only then in full. If none is a repair, the
/// most promising of those that have removed the failure are edited further. So the search is not
/// complete, but whatever it returns has been checked.
class Search {
 public:
  /// `can_finish` is asked about the original model, and only if an edited one cannot.
  Search(placement::Checker& checker, std::function<bool()> can_finish, std::size_t most_repairs,
         engine::Budget& budget)
      : checker_(checker),
        can_finish_(std::move(can_finish)),
        most_repairs_(most_repairs),
        budget_(budget) {}

  /// Can throw engine::CutShort, and keeps what it has found until then.
  void run(const Variant& original, const engine::Schedule& failure);

  const Findings& findings() const { return findings_; }
  /// The check of the first repair, or null.
  const placement::Trial* best() const { return best_; }

 private:
  struct Node {
    Variant variant;
    Rank rank;
    engine::Schedule failure;  ///< Empty until it is known to fail.
    std::size_t survived = 0;  ///< How many scripts do not make it fail.
  };

  void expand(const Node& parent);
  std::vector<Proposal> proposals_for(const Node& node, const frontend::Compilation& compilation);
  void try_out(Node node, const Script& parents);
  void check(Node node, std::uint64_t most_states);
  void accept(const Node& node, const placement::Trial& trial);
  void learn(const Node& node, const placement::Trial& trial);
  std::vector<Node> most_promising();
  bool is_done_before(const Rank& rank) const;

  placement::Checker& checker_;
  std::function<bool()> can_finish_;
  std::size_t most_repairs_;
  engine::Budget& budget_;

  std::set<std::string> seen_;
  std::deque<Script> scripts_;
  std::vector<Node> still_failing_;
  std::vector<Node> too_large_;
  Findings findings_;
  const placement::Trial* best_ = nullptr;
  Rank best_rank_;
  std::size_t lossy_repairs_ = 0;
};

}  // namespace ainfc::edits
