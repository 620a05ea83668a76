#pragma once

#include <vector>

#include "driver/placement/flow_graph.hpp"
#include "engine/restriction.hpp"
#include "frontend/rewrite/add_blocks.hpp"

namespace ainfc::placement {

namespace ast = frontend::ast;
using engine::PointSet;
using rewrite::Layout;
using rewrite::Stretch;

/// The model that blocks are added to, as text and as control flow.
class SourceModel {
 public:
  /// `compilation` must have a program, and outlive this.
  explicit SourceModel(const frontend::Compilation& compilation)
      : source_(compilation), graph_(*compilation.program) {}

  const rewrite::SourceText& source() const { return source_; }
  const ast::File& file() const { return source_.file(); }
  const ir::Program& program() const { return source_.program(); }
  const FlowGraph& graph() const { return graph_; }
  bool is_preemptive() const { return file().preemption != ast::Preemption::None; }

  Layout layout_of(std::vector<Stretch> stretches) const {
    return rewrite::layout_of(source_, std::move(stretches));
  }
  ir::FunctionId function_of(const Stretch& stretch) const;
  /// The yields that a block around the stretch takes in, those of callees too. In a preemptive
  /// file the first one is not among them, since a yield before the block takes its place.
  PointSet yields_in(const Stretch& stretch) const;
  bool holds_sync_yield(const Stretch& stretch) const;
  /// `layout`, less the blocks that look needless: those that only the first thread runs, and those
  /// that the started threads only reach inside another block.
  Layout likely_needed(Layout layout) const;

 private:
  rewrite::SourceText source_;
  FlowGraph graph_;
};

}  // namespace ainfc::placement
