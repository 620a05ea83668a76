#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "engine/repair/hitting_set.hpp"
#include "engine/repair/preference.hpp"
#include "engine/replay/trace.hpp"
#include "engine/verifier.hpp"

// The algorithms of Joshi and Lal, "Automatically finding atomic regions for fixing bugs in
// concurrent programs". Each failing trace gives a clause that every fix has to meet, so a smallest
// set that meets all clauses so far, and under which nothing fails, is a smallest fix.
namespace ainfc::repair {

using TracePtr = std::shared_ptr<const replay::Trace>;

enum class Algorithm : std::uint8_t {
  Guided,     ///< Algorithm 2: each query closes the best candidate so far.
  Enumerate,  ///< Algorithm 1: collect all switch sets first.
};

enum class Stage : std::uint8_t { Enumerate, Strong, Weak };

enum class RoundEnd : std::uint8_t { Violation, CannotFinish, Clean, Bounded };

/// One query, and what was learnt from it.
struct Round {
  Stage stage = Stage::Strong;
  PointSet strong;   ///< Closed, or in the weak stage held.
  PointSet guarded;  ///< In the weak stage.
  RoundEnd end = RoundEnd::Clean;
  TracePtr trace;  ///< Of a violation.
  Clause lesson;   ///< About the strong points, or in the weak stage about the guarded ones.
};

/// With no points, it says that the model needs no repair.
struct Fix {
  PointSet strong;
  PointSet guarded;
  bool can_finish = false;
  std::optional<engine::Bounded> bound;  ///< The fix is known to hold only within this.

  bool is_exhausted() const { return bound && bound->is_exhaustion(); }
};

struct Unrepairable {
  TracePtr trace;
  /// The trace has no switch that could be closed. If false, closing is what causes the failure.
  bool needs_no_switch = false;
};

using Conclusion = std::variant<Fix, Unrepairable, engine::Vacuous>;

/// Fixes of one size, best first.
struct Ties {
  std::vector<Fix> fixes;
  bool is_complete = true;  ///< There are no others.
};

struct WeakFix {
  std::optional<Fix> fix;
  bool is_smallest = true;  ///< False if there were too many strong fixes to compare them all.
};

/// One repair of one program. Call `find_strong` first. All calls can throw engine::CutShort.
class Search {
 public:
  Search(const ir::Program& program, engine::Verifier& verifier, engine::Budget& budget,
         Preference::Enclosure enclosure = {});

  Conclusion find_strong(Algorithm algorithm);
  /// `first`, and the other strong fixes of its size, up to `limit` in all.
  Ties find_ties(const Fix& first, std::size_t limit);
  /// Algorithm 3: a smallest set of points to guard while the strong points are held.
  std::optional<Fix> extend(const Fix& strong);
  /// The smallest extension of `first` or of a strong fix that ties with it.
  WeakFix find_weak(const Fix& first);

  /// While reserved yields are left aside: a lower bound on the size of a fix that gains by
  /// closing one, or nothing if no fix can. Costs no query, and never throws.
  std::optional<std::size_t> least_size_with_reserved();
  /// An execution that fails when `point` alone is taken out of the fix. Costs no query.
  TracePtr witness(const Fix& fix, ir::PointId point) const;
  const std::vector<Round>& rounds() const { return rounds_; }

 private:
  std::vector<PointSet> candidates(const std::vector<Clause>& clauses, Stage stage,
                                   std::size_t limit);
  std::optional<PointSet> next_strong_candidate();
  std::optional<PointSet> next_tie(std::size_t size, const std::vector<PointSet>& tried);
  std::optional<Fix> try_strong(const PointSet& closed);
  std::optional<Fix> try_weak(const PointSet& held, const PointSet& guarded);
  std::optional<Fix> extend_by_at_most(const PointSet& held, std::size_t size);
  std::optional<Fix> judge(Round& round, const engine::Outcome& outcome);
  void enumerate_switch_sets();
  engine::Answer original_can_finish();
  Conclusion explain_failure() const;

  const ir::Program& program_;
  engine::Verifier& verifier_;
  engine::Budget& budget_;
  Preference preference_;
  PointSet closable_;
  PointSet allowed_;  ///< The closable yields, without the reserved ones while that can work.
  std::vector<Clause> clauses_;  ///< About strong fixes.
  std::vector<Round> rounds_;
  std::optional<engine::Answer> original_can_finish_;
  std::optional<engine::Vacuous> vacuous_;  ///< Of a candidate that fails in no other way.
};

}  // namespace ainfc::repair
