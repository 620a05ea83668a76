#include "engine/explore/state/slots.hpp"

#include <algorithm>

#include "engine/explore/base/heuristics.hpp"

namespace ainfc::explore {
namespace {

std::uint32_t chunks_of(std::uint32_t cells, std::uint32_t chunk) {
  return (cells + chunk - 1) / chunk;
}

/// The number of cells in each slot. A global keeps its own slots unless there are too many.
std::vector<std::uint32_t> chunk_sizes(const ir::Program& program) {
  std::vector<std::uint32_t> parts;
  for (const ir::Global& global : program.globals) {
    if (parts.empty() || program.globals.size() <= kMostGlobalSlots / 2) parts.push_back(0);
    parts.back() += program.cells(global.type);
  }
  const auto slots_needed = [&](std::uint32_t chunk) {
    std::uint32_t slots = 0;
    for (const std::uint32_t cells : parts) slots += chunks_of(cells, chunk);
    return slots;
  };
  std::uint32_t chunk = 1;
  while (slots_needed(chunk) > kMostGlobalSlots) chunk *= 2;

  std::vector<std::uint32_t> sizes;
  for (const std::uint32_t cells : parts) {
    for (std::uint32_t at = 0; at < cells; at += chunk)
      sizes.push_back(std::min(chunk, cells - at));
  }
  return sizes;
}

}  // namespace

Slots::Slots(const Code& code, CachingSolver& solver)
    : code_(code),
      solver_(solver),
      thread_table_(add_table_with_gone()),
      object_table_(add_table_with_gone()) {
  threads_.push_back({});
  ranks_.push_back(0);
  threads_.push_back({});
  ranks_.push_back(kFixedRank);  // An ended thread is referred to, so it must stay put.
  for (const SlotKind kind : {SlotKind::Lock, SlotKind::PathCondition, SlotKind::Output}) {
    add_slot(kind, add_table({}));
  }
  divide_globals(code.program());
  first_dynamic_ = count();
}

Slots::Table& Slots::add_table(std::span<const Value> initial) {
  add_content(tables_.emplace_back(), initial);
  return tables_.back();
}

Slots::Table& Slots::add_table_with_gone() {
  add_content(add_table({}), Values(kGone));
  return tables_.back();
}

Slot Slots::add_slot(SlotKind kind, Table& table) {
  slots_.push_back({kind, &table});
  return count() - 1;
}

void Slots::divide_globals(const ir::Program& program) {
  Values initial;
  for (const ir::Global& global : program.globals) {
    first_cells_.push_back(static_cast<std::uint32_t>(initial.size()));
    std::ranges::transform(global.initial, std::back_inserter(initial), Value::known);
    initial.resize(first_cells_.back() + program.cells(global.type));
  }
  for (const std::uint32_t size : chunk_sizes(program)) {
    Table& table = add_table(std::span(initial).subspan(cells_.size(), size));
    const Slot slot = add_slot(SlotKind::Globals, table);
    for (std::uint32_t offset = 0; offset < size; ++offset) cells_.push_back({slot, offset});
  }
}

Slot Slots::thread_slot(Position position) {
  while (thread_slots_.size() <= position) {
    thread_slots_.push_back(add_slot(SlotKind::Thread, thread_table_));
    for (const Slot slot : handle_slots_) number_handles(slot);
  }
  return thread_slots_[position];
}

Slot Slots::object_slot(std::uint32_t pool, std::uint32_t ordinal) {
  const auto [entry, is_new] = object_slots_.try_emplace({pool, ordinal}, count());
  if (is_new) add_slot(SlotKind::Object, object_table_);
  return entry->second;
}

void Slots::number_handles(Slot slot) {
  for (Position position = content_count(slot) / 2; position < thread_slots_.size(); ++position) {
    for (const bool is_named : {true, false}) {
      add_content(*slots_[slot].table, Values{Value::handle(position, is_named)});
    }
  }
}

ContentId Slots::intern(Slot slot, std::span<const Value> content, ContentId earlier) {
  const bool is_lone_handle =
      kind(slot) == SlotKind::Globals && content.size() == 1 && content.front().is_handle();
  if (is_lone_handle && content_count(slot) == 1) {
    handle_slots_.push_back(slot);
    number_handles(slot);
  }
  const auto [id, is_new] = add_content(*slots_[slot].table, content);
  if (slot != kConditionSlot && slot < first_dynamic_ && !links(slot, id).empty() &&
      std::ranges::count(linking_roots_, slot) == 0) {
    linking_roots_.push_back(slot);
  }
  if (!is_new) return id;
  if (std::ranges::any_of(content, &Value::is_anonymous_handle)) has_stray_handle_ = true;
  if (kind(slot) == SlotKind::Thread) describe_thread(content, earlier);
  return id;
}

Interner<Value>::Entry Slots::add_content(Table& table, std::span<const Value> content) {
  const auto entry = table.contents.intern(content);
  if (!entry.is_new) return entry;
  Values links;
  for (const Value value : content) {
    if (value.is_handle()) links.push_back(value);
    if (value.is_object_address()) links.push_back(Value::object_address(value.index(), 0));
    if (!value.is_unknown()) continue;
    std::ranges::transform(solver_.names_in(value.index()), std::back_inserter(links),
                           Value::count);
  }
  std::ranges::sort(links);
  links.erase(std::unique(links.begin(), links.end()), links.end());
  table.links.push_back(link_sets_.intern(links).id);
  return entry;
}

void Slots::describe_thread(std::span<const Value> content, ContentId earlier) {
  Values shape(content.size());
  std::ranges::transform(content, shape.begin(), &Value::nameless);
  ThreadInfo info = Thread::decode_info(code_, content);
  info.shape = shapes_.intern(shape).id;
  const std::uint64_t id = threads_.size();
  const std::uint64_t family = earlier == kVacant ? id : rank(earlier) >> 32;
  ranks_.push_back(info.is_named ? kFixedRank : family << 32 | id);
  threads_.push_back(info);
}

}  // namespace ainfc::explore
