#pragma once

#include <deque>
#include <map>
#include <span>

#include "engine/explore/base/interner.hpp"
#include "engine/explore/state/thread.hpp"
#include "engine/explore/symbolic/caching_solver.hpp"

namespace ainfc::explore {

enum class SlotKind : std::uint8_t { Lock, PathCondition, Output, Globals, Thread, Object };

inline constexpr Slot kLockSlot = 0;       ///< Empty while the weak lock is free.
inline constexpr Slot kConditionSlot = 1;  ///< Encoded PathCondition.
inline constexpr Slot kOutputSlot = 2;     ///< What was printed; kept only to list endings.

// The contents of a thread's or an object's slot. Any from kAlive on is a live one.
inline constexpr ContentId kVacant = 0;
inline constexpr ContentId kGone = 1;  ///< Ended or deleted, but something still refers to it.
inline constexpr ContentId kAlive = 2;

// An object's content is its type, its storage and then its cells.
inline constexpr std::uint32_t kObjectTypeAt = 0;
inline constexpr std::uint32_t kObjectStorageAt = 1;
inline constexpr std::uint32_t kObjectCellsAt = 2;

struct CellLocation {
  Slot slot = 0;
  std::uint32_t offset = 0;
};

/// Divides a state into slots, and interns what they hold. Content 0 is the initial one, so a state
/// can be padded with zeros when slots are added.
class Slots {
 public:
  Slots(const Code& code, CachingSolver& solver);

  Slot count() const { return static_cast<Slot>(slots_.size()); }
  SlotKind kind(Slot slot) const { return slots_[slot].kind; }
  /// All slots from here on hold threads and objects.
  Slot first_dynamic() const { return first_dynamic_; }
  /// The slots before those that have ever referred to anything, the path condition aside.
  const std::vector<Slot>& linking_roots() const { return linking_roots_; }

  std::uint32_t first_cell(ir::GlobalId global) const { return first_cells_[global]; }
  CellLocation locate(std::uint32_t cell) const { return cells_[cell]; }

  /// These two add the slot if it is new.
  Slot thread_slot(Position position);
  Slot object_slot(std::uint32_t pool, std::uint32_t ordinal);
  const std::vector<Slot>& thread_slots() const { return thread_slots_; }

  /// For a thread that has taken a step, `earlier` is its content before that.
  ContentId intern(Slot slot, std::span<const Value> content, ContentId earlier = kVacant);
  /// Valid until the next call of `intern`.
  std::span<const Value> content(Slot slot, ContentId id) const { return table(slot).contents[id]; }
  /// How many different contents the slot may have had so far.
  ContentId content_count(Slot slot) const { return table(slot).contents.size(); }
  /// What a content refers to, sorted: names of unknowns (as counts), handles and objects.
  std::span<const Value> links(Slot slot, ContentId id) const {
    return link_sets_[table(slot).links[id]];
  }

  const ThreadInfo& thread(ContentId id) const { return threads_[id]; }
  std::vector<ir::LoopId> open_loops(ContentId thread) const {
    return Thread::open_loops(code_, thread_table_.contents[thread]);
  }
  /// Orders the contents of anonymous threads and vacant slots; kFixedRank for all others. States
  /// that descend from one start are neighbours, so unlike threads seldom pass each other.
  std::uint64_t rank(ContentId thread) const { return ranks_[thread]; }
  static constexpr std::uint64_t kFixedRank = UINT64_MAX;
  std::uint32_t shape_count() const { return shapes_.size(); }

  /// The slots that are one global `thread_t`, such as a mutex's owner. Their content numbers are
  /// those of `handle_content`, so that symmetry can rename what they hold.
  const std::vector<Slot>& handle_slots() const { return handle_slots_; }
  static ContentId handle_content(Position position, bool is_named) {
    return 2 * position + (is_named ? 1 : 2);
  }
  static std::optional<Position> anonymous_position(ContentId handle) {
    return handle != 0 && handle % 2 == 0 ? std::optional(handle / 2 - 1) : std::nullopt;
  }
  /// Whether an anonymous thread's handle was ever kept where symmetry cannot rename it.
  bool has_stray_handle() const { return has_stray_handle_; }

 private:
  struct Table {
    Interner<Value> contents;
    BigArray<std::uint32_t> links;
  };
  struct SlotInfo {
    SlotKind kind;
    Table* table;
  };

  const Table& table(Slot slot) const { return *slots_[slot].table; }
  Table& add_table(std::span<const Value> initial);
  Table& add_table_with_gone();
  Slot add_slot(SlotKind kind, Table& table);
  void divide_globals(const ir::Program& program);
  void number_handles(Slot slot);
  Interner<Value>::Entry add_content(Table& table, std::span<const Value> content);
  void describe_thread(std::span<const Value> content, ContentId earlier);

  const Code& code_;
  CachingSolver& solver_;
  Interner<Value> link_sets_;
  std::deque<Table> tables_;
  Table& thread_table_;
  Table& object_table_;
  std::vector<SlotInfo> slots_;
  Slot first_dynamic_ = 0;
  std::vector<Slot> linking_roots_;
  std::vector<std::uint32_t> first_cells_;
  std::vector<CellLocation> cells_;
  std::vector<Slot> thread_slots_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Slot> object_slots_;
  std::vector<Slot> handle_slots_;
  BigArray<ThreadInfo> threads_;
  BigArray<std::uint64_t> ranks_;
  Interner<Value> shapes_;
  bool has_stray_handle_ = false;
};

}  // namespace ainfc::explore
