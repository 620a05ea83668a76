#include "frontend/lower/code_builder.hpp"

#include <fmt/core.h>
#include <algorithm>

#include "frontend/limits.hpp"
#include "ir/dataflow.hpp"

namespace ainfc::frontend {

CodeBuilder::CodeBuilder(LoweringContext& context, ir::Function& function)
    : context_(context), function_(function), last_span_(function.span) {
  function_.blocks.emplace_back();
}

ir::Register CodeBuilder::claim(std::uint32_t cells) {
  lasting_ += cells;
  return temporary(cells);
}

ir::Register CodeBuilder::temporary(std::uint32_t cells) {
  const ir::Register first = std::exchange(next_, next_ + cells);
  if (next_ > 2 * limits::kTotalCells) {
    throw ModelError(last_span_, "this statement copies too much data",
                     "pass large structs by pointer");
  }
  function_.register_count = std::max(function_.register_count, next_);
  return first;
}

CodeBuilder::Label CodeBuilder::new_label() {
  labels_.push_back(0);
  return static_cast<Label>(labels_.size() - 1);
}

void CodeBuilder::place(Label label) {
  const bool is_unused =
      is_open_ && function_.blocks.size() > 1 && function_.blocks.back().instructions.empty();
  if (!is_unused) {
    jump(label, last_span_);
    begin_block();
  }
  function_.blocks.back().loop = loop_;
  labels_[label] = static_cast<ir::BlockId>(function_.blocks.size() - 1);
}

void CodeBuilder::begin_block() {
  function_.blocks.push_back({.loop = loop_});
  is_open_ = true;
}

void CodeBuilder::begin_loop(const ir::Span& span) {
  context_.loops.push_back({span, loop_, loop_ ? context_.loops[*loop_].depth + 1 : 1});
  loop_ = static_cast<ir::LoopId>(context_.loops.size() - 1);
}

/// Unreachable code is kept, so that an `assert` in it can be reported as never reached.
void CodeBuilder::emit(ir::Operation operation, const ir::Span& span) {
  charge(1, span);
  if (!is_open_) begin_block();
  is_open_ = !ir::ends_block(operation);
  last_span_ = span;
  function_.blocks.back().instructions.push_back({std::move(operation), span});
}

void CodeBuilder::jump(Label target, const ir::Span& span) {
  if (is_open_) emit(ir::Jump{target}, span);
}

void CodeBuilder::charge(std::uint64_t size, const ir::Span& span) {
  context_.code_size += size;
  if (context_.code_size > limits::kCodeSize) {
    throw ModelError(
        span, fmt::format("the model compiles to more than {} instructions", limits::kCodeSize),
        "make its arrays smaller, and pass large structs by pointer");
  }
}

bool CodeBuilder::finish(ir::Return last, const ir::Span& span) {
  const bool was_open = is_open_;
  if (was_open) emit(std::move(last), span);
  resolve_labels();
  return was_open && is_reachable(static_cast<ir::BlockId>(function_.blocks.size() - 1));
}

void CodeBuilder::resolve_labels() {
  const auto resolve = [&](auto&... targets) { ((targets = labels_[targets]), ...); };
  for (ir::Block& block : function_.blocks) {
    std::visit(ir::Overloaded{[&](ir::Jump& op) { resolve(op.target); },
                              [&](ir::Branch& op) { resolve(op.if_true, op.if_false); },
                              [&](ir::Await& op) { resolve(op.retry, op.next); }, [](auto&) {}},
               block.instructions.back().operation);
  }
}

bool CodeBuilder::is_reachable(ir::BlockId block) const {
  std::vector<bool> seen(function_.blocks.size());
  for (std::vector<ir::BlockId> pending{0}; !pending.empty();) {
    const ir::BlockId next = pending.back();
    pending.pop_back();
    if (seen[next]) continue;
    seen[next] = true;
    for (const ir::BlockId successor : ir::successors(function_.blocks[next]))
      pending.push_back(successor);
  }
  return seen[block];
}

}  // namespace ainfc::frontend
