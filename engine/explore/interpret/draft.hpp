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
  /// Stands in the window for a cell that the path has not used yet.
  static Value unread() { return Value::ticket(UINT32_MAX); }

  Draft(Environment& env, StateReader& reader) : env_(&env), reader_(&reader) {}

  Value load(Value address);
  void store(Value address, Value value);
  /// The first global cells, as far as they are in use, for the quick loop. One that is not
  /// `unread` may be used directly.
  std::span<Value> window() { return window_; }

  /// These two are for slots other than those of globals.
  std::span<const Value> read(Slot slot);
  Values& edit(Slot slot);
  ContentId status(Slot slot);
  PathCondition& path_condition();

  /// Threads that draw from different pools get the same names whichever runs first.
  std::optional<Slot> add_object(std::uint32_t pool, ir::TypeId type, ir::Storage storage);
  void add_object_at(Slot slot, ir::TypeId type, ir::Storage storage);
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

  /// Appends all that may differ from the state at the start of the step, the path condition too.
  void append_changes(Values& changes);
  Values written_values() const;
  /// Once the path has ended: the slots that may differ from that state.
  const std::map<Slot, Values>& pages();

 private:
  CellLocation locate(Value address) const;
  bool is_in_window(Value address) const {
    return !address.is_object_address() && address.index() < env_->slots.window_size();
  }
  bool has_changed(std::uint32_t cell) const {
    return window_[cell] != unread() && window_[cell] != reader_->original(cell);
  }
  void write_condition();

  Environment* env_;
  StateReader* reader_;
  Values window_;
  std::map<Slot, Values> pages_;
  std::optional<PathCondition> condition_;
  std::vector<Slot> new_objects_;
  Names new_names_;
  std::uint32_t next_ordinal_ = 0;
  Position next_position_ = 0;
};

}  // namespace ainfc::explore
