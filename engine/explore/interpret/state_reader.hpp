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
  StateReader(Slots& slots, const State& state, Position position)
      : slots_(slots), state_(state), position_(position) {}

  std::span<const Value> content(Slot slot) {
    note({Probe::Kind::Content, slot});
    return slots_.content(slot, id(slot));
  }
  /// A cell of Draft::window.
  Value cell(std::uint32_t index) {
    const auto [slot, offset] = slots_.locate(index);
    originals_.resize(std::max<std::size_t>(originals_.size(), index + 1));
    return originals_[index] = content(slot)[offset];
  }
  /// What `cell` has given.
  Value original(std::uint32_t index) const { return originals_[index]; }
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

  bool has_read(Slot slot) const { return slot < asked_.size() && asked_[slot] != 0; }
  bool has_asked_status() const {
    return std::ranges::count(probes_, Probe::Kind::Status, &Probe::kind) > 0;
  }
  const std::vector<Probe>& probes() const { return probes_; }

 private:
  void note(Probe probe) {
    if (asked_.size() <= probe.slot) asked_.resize(slots_.count());
    const auto bit = static_cast<std::uint8_t>(1U << static_cast<unsigned>(probe.kind));
    if ((asked_[probe.slot] & bit) != 0) return;
    asked_[probe.slot] |= bit;
    probes_.push_back(probe);
  }

  Slots& slots_;
  const State& state_;
  Position position_;
  bool has_asked_position_ = false;
  std::vector<std::uint8_t> asked_;
  std::vector<Probe> probes_;
  Values originals_;
};

}  // namespace ainfc::explore
