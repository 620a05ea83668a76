#pragma once

#include <optional>
#include <set>
#include <vector>

#include "driver/edits/variant.hpp"
#include "engine/budget.hpp"
#include "engine/schedule.hpp"

namespace ainfc::edits {

/// An execution that ends in a failing step or a deadlock.
struct Failure {
  engine::Schedule schedule;
  /// Where the failing thread stands in the user's file, or all that wait.
  std::multiset<std::uint32_t> places;
  bool is_in_new_code = false;
};

/// A failing execution in terms that outlast edits: which thread goes on to its next yield of the
/// user's own code, and when. Running it on another variant takes a thousandth of a search. The run
/// is a real execution whatever becomes of the likeness, so its failure refutes that variant.
class Script {
 public:
  Script(const Variant& variant, const ir::Program& program, const engine::Schedule& schedule,
         engine::Budget& budget);

  /// A thread that has to wait catches up as soon as it can, and in the end all run on in turn.
  std::optional<Failure> run(const Variant& variant, const ir::Program& program,
                             engine::Budget& budget) const;
  /// Whether the failure is the one that the script was made from.
  bool is_repeated_by(const Failure& failure) const { return failure.places == places_; }

 private:
  struct Turn {
    engine::ThreadId thread = 0;
    bool ends_in_wait = false;
  };
  class Run;

  std::vector<Turn> turns_;
  std::vector<std::vector<std::int32_t>> inputs_;  ///< By thread.
  std::multiset<std::uint32_t> places_;
};

}  // namespace ainfc::edits
