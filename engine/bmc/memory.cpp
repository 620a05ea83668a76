#include "engine/bmc/memory.hpp"

#include <algorithm>

namespace ainfc::bmc {

Value Memory::read(Cell cell) const {
  const Page* cells = page(cell / kPageCells);
  return cells == nullptr ? Value{} : (*cells)[cell % kPageCells];
}

void Memory::write(Cell cell, Value value) {
  if (read(cell) == value) return;
  pages_.resize(std::max(pages_.size(), (cell / kPageCells) + 1));
  std::shared_ptr<Page>& cells = pages_[cell / kPageCells];
  if (cells.use_count() != 1) cells = std::make_shared<Page>(cells ? *cells : Page{});
  (*cells)[cell % kPageCells] = value;
}

Memory Memory::merge(Values& values, std::span<const Guarded<const Memory*>> choices) {
  const Memory& first = *choices.front().item;
  Memory merged = first;
  const auto all_agree = [&](auto part) {
    return std::ranges::all_of(choices,
                               [&](const auto& one) { return part(*one.item) == part(first); });
  };
  std::size_t page_count = 0;
  for (const auto& choice : choices) page_count = std::max(page_count, choice.item->pages_.size());
  for (std::size_t index = 0; index < page_count; ++index) {
    if (all_agree([&](const Memory& memory) { return memory.page(index); })) continue;
    for (auto cell = static_cast<Cell>(index * kPageCells); cell < (index + 1) * kPageCells;
         ++cell) {
      if (all_agree([&](const Memory& memory) { return memory.read(cell); })) continue;
      std::vector<Guarded<Value>> held;
      for (const auto& [guard, memory] : choices) held.push_back({guard, memory->read(cell)});
      merged.write(cell, values.select(std::move(held)));
    }
  }
  return merged;
}

}  // namespace ainfc::bmc
