#pragma once

#include <span>
#include <vector>

#include "engine/explore/state/slots.hpp"
#include "engine/explore/state/step.hpp"

namespace ainfc::explore {

/// A step's only view of the state that it starts from. It notes every question, so the step can be
/// reused for any state that gives the same answers.
class StateReader {
 public:
  StateReader(const Slots& slots, const State& state, Position position)
      : slots_(slots), state_(state), position_(position) {}

  std::span<const Value> content(Slot slot) {
    if (note({Probe::Kind::Content, slot})) footprint_.reads |= resource(slot);
    return slots_.content(slot, id(slot));
  }
  ContentId status(Slot slot) {
    note({Probe::Kind::Status, slot});
    return std::min(id(slot), kAlive);
  }
  Position position() {
    note({Probe::Kind::Position, 0});
    has_asked_position_ = true;
    return position_;
  }
  /// Whether the step has asked for its position and got this one.
  bool is_known_position(Position position) const {
    return has_asked_position_ && position == position_;
  }

  /// For slots whose content or vacancy the step has asked for.
  ContentId id(Slot slot) const { return slot < state_.size() ? state_[slot] : kVacant; }
  void note_write(Slot slot) { footprint_.writes |= resource(slot); }
  void note_footprint(const Footprint& more) { footprint_ = footprint_ | more; }

  const std::vector<Probe>& probes() const { return probes_; }
  const Footprint& footprint() const { return footprint_; }

 private:
  bool note(Probe probe) {
    if (asked_.size() <= probe.slot) asked_.resize(slots_.count());
    const auto bit = static_cast<std::uint8_t>(1U << static_cast<unsigned>(probe.kind));
    if ((asked_[probe.slot] & bit) != 0) return false;
    asked_[probe.slot] |= bit;
    probes_.push_back(probe);
    return true;
  }

  /// Objects conflict by type, which does not depend on the slot that they happen to get. A new
  /// thread or object conflicts with nothing: nobody else can refer to it yet.
  std::uint64_t resource(Slot slot) const {
    constexpr std::uint32_t kFirstBit = kOutputSlot + 1;
    constexpr std::uint32_t kBits = 64 - kFirstBit;
    if (slot < kFirstBit) return std::uint64_t{1} << slot;
    if (slots_.kind(slot) == SlotKind::Globals) {
      return std::uint64_t{1} << (kFirstBit + (slot - kFirstBit) % kBits);
    }
    if (slots_.kind(slot) != SlotKind::Object || id(slot) < kAlive) return 0;
    return std::uint64_t{1} << (63 - slots_.content(slot, id(slot))[kObjectTypeAt].index() % kBits);
  }

  const Slots& slots_;
  const State& state_;
  Position position_;
  bool has_asked_position_ = false;
  std::vector<std::uint8_t> asked_;
  std::vector<Probe> probes_;
  Footprint footprint_;
};

}  // namespace ainfc::explore
