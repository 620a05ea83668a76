#pragma once

#include <vector>

#include "engine/explore/interpret/draft.hpp"
#include "engine/explore/interpret/step_context.hpp"

namespace ainfc::explore {

/// How a path through a step ends.
struct PathEnd {
  enum class Kind : std::uint8_t {
    Suspended,
    ThreadEnded,
    StillWaiting,
    Withdrawn,  ///< It gives no result: other paths stand for it, or the restriction forbids it.
    Discarded,
    Cut,
    Failed,
  };

  Kind kind = Kind::Withdrawn;
  DeadEnd dead_end;
};

/// The state of one path through a step, and its dealings with unknown values.
///
/// A path splits by leaving copies of itself that run the current instruction again, knowing more.
/// So an instruction must make all its decisions before it changes anything.
class Path {
 public:
  Path(StepContext& context, std::vector<Path>& pending, Thread thread);

  Thread thread;
  Draft draft;
  std::uint32_t history = 0;
  bool is_resuming = false;  ///< It has not yet passed the wait that it started at.
  bool has_touched = false;  ///< Shared data, since the outermost `satomic` began.
  bool has_touched_in_wait = false;
  bool is_local_so_far = true;  ///< It has had no visible effect, but for the wait that it ends at.
  bool changes_shared_data = false;
  std::uint32_t loops_kept = 0;  ///< See Result.
  std::optional<PathEnd> end;

  /// Thrown once `end` is set, to leave an instruction halfway.
  struct Abandoned {};
  [[noreturn]] void abandon(PathEnd::Kind kind, DeadEnd dead_end = {});
  [[noreturn]] void fail(engine::ViolationKind violation);
  [[noreturn]] void cut(engine::Bound bound, std::uint32_t limit);

  /// Whether the condition holds; if it can go both ways, the path splits.
  bool holds(Value condition);
  bool holds(smt::Term condition) { return holds(env().solver.value_of(condition)); }
  void constrain(smt::Term condition);
  /// Replaces this path by one for each value of the term.
  [[noreturn]] void split_by_value(smt::Term term);
  /// Before the step ends, and now and then in a loop: splits by what is
  /// CachingSolver::worth_splitting.
  void settle_unknowns();
  /// Whether writing one value over the other is a change.
  bool is_change(Value before, Value after);
  /// Whether the last `holds` split the path on something that it will still remember.
  bool last_split_matters();

  Value draw(std::int32_t low, std::int32_t high);
  Value compute(ir::BinaryOp op, Value left, Value right);
  void record(StepEvent::Kind kind, Value subject, bool is_atomic = false);
  /// The innermost call goes on in only so many of the loops that it is in.
  void leave_loops(std::uint32_t depth);
  /// Tells the step which loops this path has left.
  void report_loops_left();
  /// The pool that the names of this thread's objects and unknowns come from.
  std::uint32_t pool();

  /// Called in each round of a loop. Fails the path if it is back in a state that it had before.
  void watch_loop();
  /// Frees garbage, and gives the whole state of the path in a form that can be compared.
  Values snapshot();
  void collect();

 private:
  Environment& env() const { return context_->query.env; }
  void enter_fork();
  void watch_for_hang();
  bool is_possible(smt::Term condition);
  void settle_divisor(smt::Term divisor);
  Value compute_unknown(ir::BinaryOp op, smt::Term left, smt::Term right);

  StepContext* context_;
  std::vector<Path>* pending_;
  std::uint32_t fork_ = ForkTree::kRoot;
  std::optional<smt::Term> last_split_;
  bool has_made_unknowns_ = false;
  std::uint64_t rounds_ = 0;
  std::vector<ir::LoopId> loops_left_;

  /// Brent's cycle detection, on every `stride`-th round.
  struct HangWatch {
    std::uint64_t stride = 64;
    std::uint64_t rounds_left = stride;
    std::uint64_t samples = 0;
    Values earlier;
  } watch_;
};

}  // namespace ainfc::explore
