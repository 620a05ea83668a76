#pragma once

#include <map>
#include <optional>
#include <span>

#include "engine/explore/interpret/state_reader.hpp"
#include "engine/explore/state/environment.hpp"

namespace ainfc::explore {

/// The shared part of a state as one path through a step has changed it so far.
class Draft {
 public:
  Draft(Environment& env, StateReader& reader) : env_(&env), reader_(&reader) {}

  std::span<const Value> read(Slot slot);
  Values& edit(Slot slot);
  ContentId status(Slot slot);
  PathCondition& path_condition();

  /// Threads that draw from different pools get the same names whichever runs first.
  std::optional<Slot> add_object(std::uint32_t pool, ir::TypeId type, ir::Storage storage);
  std::uint32_t add_name(std::uint32_t pool);
  /// Takes the first vacant position from `first` on.
  std::optional<Position> add_thread(Values content, Position first);

  /// Frees the objects and unknowns that this path made and can no longer reach.
  void collect(std::span<const Value> roots);
  void replace(Value old_value, Value new_value);

  /// Whether the slot holds an object that this path has made.
  bool is_new_object(Slot slot) const {
    return env_->slots.kind(slot) == SlotKind::Object && reader_->id(slot) == kVacant;
  }
  /// Whether inputs of this step alone can make the value one thing or another.
  bool is_free_choice(Value value);

  /// The slots that may differ from the state at the start of the step.
  const std::map<Slot, Values>& pages();

 private:
  Environment* env_;
  StateReader* reader_;
  std::map<Slot, Values> pages_;
  std::optional<PathCondition> condition_;
  std::vector<Slot> new_objects_;
  Names new_names_;
  std::uint32_t next_ordinal_ = 0;
  Position next_position_ = 0;
};

}  // namespace ainfc::explore
