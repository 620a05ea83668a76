#pragma once

#include <set>
#include <vector>

#include "driver/placement/checker.hpp"

namespace ainfc::placement {

/// The widest `watomic` blocks that keep clear of the places where a thread depends on another:
/// at first the joins and the `sync yield`s, then each wait or loop at which a trial got stuck.
class Cover {
 public:
  explicit Cover(const Model& model);

  Layout layout() const;
  /// Keeps clear of where the lock's holder got stuck. Gives false if that is nothing new.
  bool learn_from(const Trial& trial);

 private:
  std::set<const ast::Stmt*> blocked_statements() const;

  const Model& model_;
  std::vector<const ast::Stmt*> obstacles_;
  std::set<const ast::Stmt*> avoided_;
};

/// Blocks for the statements inside `stmt`, and for the bodies of the functions that it calls.
Layout inside_of(const Model& model, const ast::Stmt& stmt);

}  // namespace ainfc::placement
