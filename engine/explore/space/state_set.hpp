#pragma once

#include "engine/explore/base/interner.hpp"
#include "engine/explore/space/cursor.hpp"

namespace ainfc::explore {

/// Numbers states for the side searches, which want convenience more than speed.
class StateSet {
 public:
  Interner<ContentId>::Entry add(const State& state) { return states_.intern(trimmed(state)); }
  std::optional<std::uint32_t> find(const State& state) const {
    return states_.find(trimmed(state));
  }
  bool contains(const State& state) const { return find(state).has_value(); }
  State operator[](std::uint32_t id) const { return {states_[id].begin(), states_[id].end()}; }
  std::uint32_t size() const { return states_.size(); }

 private:
  Interner<ContentId> states_;
};

}  // namespace ainfc::explore
