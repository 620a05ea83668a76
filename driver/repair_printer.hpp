#pragma once

#include <optional>
#include <string>
#include <vector>

#include "driver/placement/checker.hpp"
#include "driver/repair.hpp"

namespace ainfc::driver {

struct Printout {
  std::optional<PrintedModel> model;
  std::optional<engine::Bounded> bound;  ///< Of the printed model's check.
  std::vector<std::string> notes;
  std::string reason;           ///< Why there is no model.
  rewrite::Layout layout;       ///< The blocks, unless yields had to be written out for them.
  bool is_last_resort = false;  ///< The usual style did not work.
};

/// Writes fixes of one model as blocks, in the style that is asked for if that passes its check.
class RepairPrinter {
 public:
  /// The arguments must outlive this.
  RepairPrinter(const std::string& name, const frontend::Compilation& compilation,
                const RepairOptions& options, placement::Checker& checker)
      : name_(name), compilation_(compilation), options_(options), checker_(checker) {}

  static BlockStyle style_for(const frontend::Compilation& compilation,
                              const RepairOptions& options);
  Printout print(const repair::Fix& fix) const;

 private:
  enum class Effort : std::uint8_t {
    Full,
    /// There are blocks already, but they lose lines. Only ones near the fix that lose none will
    /// do.
    Little,
  };

  Printout print_exact(const repair::Fix& fix, Effort effort) const;
  Printout print_written_out(const repair::Fix& fix, const engine::PointSet& only,
                             Effort effort) const;
  Printout print_in(const frontend::Compilation& compilation, const repair::Fix& fix,
                    BlockStyle style, Effort effort) const;
  Printout place(const frontend::Compilation& compilation, const repair::Fix& fix, BlockStyle style,
                 Effort effort) const;

  const std::string& name_;
  const frontend::Compilation& compilation_;
  const RepairOptions& options_;
  placement::Checker& checker_;
};

}  // namespace ainfc::driver
