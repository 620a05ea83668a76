#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "driver/placement/lost_lines.hpp"
#include "driver/placement/source_model.hpp"
#include "engine/repair/search.hpp"

namespace ainfc::placement {

/// A printed model, and what checking it showed.
struct Trial {
  std::string text;
  bool passes = false;
  bool can_finish = false;
  bool is_too_large = false;             ///< For the limit on its states, so nothing is known.
  std::vector<ir::Span> lost;            ///< See LostLines.
  std::optional<engine::Bounded> bound;  ///< It passes only within this.
  /// For a violation, which refers to `compilation`.
  std::optional<replay::Trace> trace;
  frontend::Compilation compilation;
};

/// Compiles printed models afresh and checks them, each once.
class Checker {
 public:
  using MakeVerifier =
      std::function<std::unique_ptr<engine::Verifier>(const ir::Program&, engine::Budget&)>;

  /// `name` and `options` are those of the original, whose `preempt` the printed models spell out.
  Checker(std::string name, const frontend::Compilation& original, frontend::CompileOptions options,
          MakeVerifier make_verifier, engine::Budget& budget);

  /// A model that cannot finish does not pass if it `must_finish`.
  const Trial& check(std::string text, bool must_finish,
                     std::uint64_t most_states = engine::Budget::kAnyStates);
  frontend::Compilation compile(std::string_view text) const {
    return frontend::compile(name_, text, options_);
  }
  /// Set once a limit has ended a check; more would be of no use.
  const std::optional<engine::Bounded>& exhaustion() const { return exhaustion_; }
  const engine::Statistics& statistics() const { return statistics_; }

 private:
  void judge(Trial& trial, const frontend::Compilation& printed, bool must_finish,
             engine::Budget& budget);

  std::string name_;
  frontend::CompileOptions options_;
  MakeVerifier make_verifier_;
  engine::Budget& budget_;
  LostLines lost_lines_;
  std::map<std::string, Trial> trials_;
  std::optional<engine::Bounded> exhaustion_;
  engine::Statistics statistics_;
};

/// Blocks that pass their check.
struct Placed {
  Layout layout;
  const Trial* trial = nullptr;
};

/// Tries out layouts of one model, and keeps the one that passed last.
class LayoutSearch {
 public:
  LayoutSearch(const SourceModel& model, Checker& checker, ir::Atomicity atomicity,
               bool must_finish, bool must_keep_lines)
      : model_(model),
        checker_(checker),
        atomicity_(atomicity),
        must_finish_(must_finish),
        must_keep_lines_(must_keep_lines) {}

  const SourceModel& model() const { return model_; }
  const std::optional<Placed>& placed() const { return placed_; }
  /// The first and the last trial that did not pass, or null.
  const Trial* first_failure() const { return first_failure_; }
  const Trial* last_failure() const { return last_failure_; }

  /// Keeps `layout` if it passes, and neither loses more lines than the one kept so far nor is
  /// bounded where that is verified.
  bool adopt(const Layout& layout);
  /// Adopts `layout`, or it without blocks that are needless or even harmful.
  bool adopt_part_of(const Layout& layout);
  /// Removes blocks from the kept layout until none can be removed.
  void drop_needless_blocks();

 private:
  const SourceModel& model_;
  Checker& checker_;
  ir::Atomicity atomicity_;
  bool must_finish_;
  bool must_keep_lines_;
  std::optional<Placed> placed_;
  const Trial* first_failure_ = nullptr;
  const Trial* last_failure_ = nullptr;
};

/// `layout` with its block `index` replaced by any number of others.
Layout replaced(const SourceModel& model, Layout layout, std::size_t index, const Layout& by);

}  // namespace ainfc::placement
