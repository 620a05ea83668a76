#pragma once

#include <map>

#include "engine/bmc/memory.hpp"

namespace ainfc::bmc {

/// The cells that some steps use, each with the condition under which they do.
class AccessSet {
 public:
  enum class Access : std::uint8_t { Read, Write };

  void add(smt::Terms& terms, Cell cell, Access access, Term guard);
  /// That both use some cell, and one of them writes it.
  Term conflict(smt::Terms& terms, const AccessSet& other) const;

 private:
  struct Condition {
    Term any = kFalse;
    Term latest = kFalse;  ///< Keeps a run of accesses under one guard from adding terms.
  };
  struct Use {
    Condition read;
    Condition written;
  };

  std::map<Cell, Use> uses_;
};

}  // namespace ainfc::bmc
