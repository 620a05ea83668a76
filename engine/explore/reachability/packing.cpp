#include "engine/explore/reachability/packing.hpp"

#include <algorithm>
#include <bit>

namespace ainfc::explore {
namespace {

constexpr std::uint32_t kWordBits = 64;
constexpr std::uint32_t kWidestField = 32;

}  // namespace

Packing::Packing(const Slots& slots, std::uint32_t slack) {
  std::vector<std::uint32_t> widths;
  for (Slot slot = 0; slot < slots.count(); ++slot) {
    const std::uint32_t needed = std::bit_width(slots.content_count(slot) - 1);
    widths.push_back(std::min(needed + slack, kWidestField));
  }
  const std::size_t spare_slots = slots.dynamic_slots().size() * slack / 4;
  widths.insert(widths.end(), spare_slots, *std::ranges::max_element(widths));
  place(widths);

  // Bits that are left over in the last word cost nothing, and put off the next repacking.
  std::vector<std::uint32_t> wider = widths;
  for (std::uint32_t& width : wider) width += width > 0 && width < kWidestField ? 1 : 0;
  const std::uint32_t words_needed = words_;
  place(wider);
  if (words_ > words_needed) place(widths);
}

void Packing::place(const std::vector<std::uint32_t>& widths) {
  fields_.clear();
  used_fields_.clear();
  Field next;
  for (const std::uint32_t width : widths) {
    if (next.shift + width > kWordBits) next = {next.slot, next.word + 1};
    next.mask = static_cast<std::uint32_t>((Word{1} << width) - 1);
    fields_.push_back(width > 0 ? next : Field{next.slot});
    if (width > 0) used_fields_.push_back(next);
    next.shift += width;
    ++next.slot;
  }
  words_ = next.word + 1;
}

bool Packing::fits(const Slots& slots) const {
  if (slots.count() > fields_.size()) return false;
  for (Slot slot = 0; slot < slots.count(); ++slot) {
    if (slots.content_count(slot) - 1 > fields_[slot].mask) return false;
  }
  return true;
}

bool Packing::pack(const State& state, Word* packed) const {
  std::fill_n(packed, words_, 0);
  std::ptrdiff_t packed_slots = 0;
  Word word = 0;
  for (const Field& field : used_fields_) {
    const ContentId content = field.slot < state.size() ? state[field.slot] : 0;
    packed_slots += content != 0 && content <= field.mask ? 1 : 0;
    word = (field.shift == 0 ? 0 : word) | Word{content} << field.shift;
    packed[field.word] = word;
  }
  return packed_slots + std::ranges::count(state, 0U) == std::ssize(state);
}

Packing::Conversion::Conversion(const Packing& from, const Packing& to) : words_(to.words_) {
  for (const Field& source : from.used_fields_) {
    if (source.slot >= to.fields_.size()) continue;
    const Field& target = to.fields_[source.slot];
    const Word mask = source.mask & target.mask;
    if (!runs_.empty()) {
      Run& last = runs_.back();
      const std::uint32_t width = std::bit_width(last.mask);
      if (last.from_word == source.word && last.from_shift + width == source.shift &&
          last.to_word == target.word && last.to_shift + width == target.shift) {
        last.mask |= mask << width;
        continue;
      }
    }
    runs_.push_back({source.word, source.shift, target.word, target.shift, mask});
  }
}

}  // namespace ainfc::explore
