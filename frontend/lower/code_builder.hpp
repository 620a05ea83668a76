#pragma once

#include "frontend/lower/context.hpp"

namespace ainfc::frontend {

/// Builds one function: its blocks, and its registers. Those that last (locals and loop counters)
/// come first, and must all be claimed before the first temporary.
class CodeBuilder {
 public:
  CodeBuilder(LoweringContext& context, ir::Function& function);

  ir::Register claim(std::uint32_t cells);
  ir::Register temporary(std::uint32_t cells = 1);
  bool is_temporary(ir::Register reg) const { return reg >= lasting_; }
  void free_temporaries() { next_ = lasting_; }

  /// Labels become block numbers at the end, so that blocks follow the order of the text.
  using Label = ir::BlockId;
  Label new_label();
  /// Goes on at `label`, which the code before it falls into.
  void place(Label label);
  void emit(ir::Operation operation, const ir::Span& span);
  void jump(Label target, const ir::Span& span);
  /// The blocks that are begun between these two calls make up a loop.
  void begin_loop(const ir::Span& span);
  void end_loop() { loop_ = context_.loops[*loop_].outer; }
  bool is_open() const { return is_open_; }
  /// Counts towards the limit on the size of a program.
  void charge(std::uint64_t size, const ir::Span& span);

  /// Ends the function with `last`, unless it has ended. Says whether that can be reached.
  bool finish(ir::Return last, const ir::Span& span);

 private:
  void begin_block();
  void resolve_labels();
  bool is_reachable(ir::BlockId block) const;

  LoweringContext& context_;
  ir::Function& function_;
  std::vector<ir::BlockId> labels_;
  bool is_open_ = true;  ///< The last block has not ended.
  std::optional<ir::LoopId> loop_;
  ir::Register lasting_ = 0;
  ir::Register next_ = 0;
  ir::Span last_span_;
};

}  // namespace ainfc::frontend
