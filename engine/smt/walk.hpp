#pragma once

#include <vector>

#include "engine/smt/terms.hpp"

namespace ainfc::smt {

/// Calls `visit` on `root` and the terms below it, children first, but for those that are done.
/// A visit must make its term done. Terms can be far too deep for recursion.
template <class IsDone, class Visit>
void walk_upward(const Terms& terms, Term root, IsDone is_done, Visit visit) {
  std::vector<Term> stack{root};
  while (!stack.empty()) {
    const Term term = stack.back();
    if (is_done(term)) {
      stack.pop_back();
      continue;
    }
    const Node& node = terms.node(term);
    for (std::size_t i = 0; i < node.arity(); ++i) {
      if (!is_done(node.children[i])) stack.push_back(node.children[i]);
    }
    if (stack.back() == term) visit(term);
  }
}

}  // namespace ainfc::smt
