#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "engine/explore/state/slots.hpp"

namespace ainfc::explore {

using Word = std::uint64_t;

/// For so few words, a call of memcpy would cost more than the copying.
inline void copy_words(const Word* from, std::uint32_t count, Word* to) {
  to[0] = from[0];
  if (count > 1) to[1] = from[1];
  if (count > 2) std::copy(from + 2, from + count, to + 2);
}

/// Gives each slot just the bits that its contents need, so most states fit in a word or two.
class Packing {
 public:
  /// With more `slack` it takes more room, but goes on fitting for longer.
  Packing(const Slots& slots, std::uint32_t slack);

  /// False once a slot has gained more contents than its bits can number.
  bool fits(const Slots& slots) const;
  std::uint32_t words() const { return words_; }

  /// False if the state does not fit.
  bool pack(const State& state, Word* packed) const;
  /// Takes a state that covers all slots.
  void unpack(const Word* packed, State& state) const {
    for (const Field& field : used_fields_) {
      state[field.slot] = static_cast<ContentId>(packed[field.word] >> field.shift) & field.mask;
    }
  }
  void change(Word* packed, Slot slot, ContentId from, ContentId to) const {
    const Field& field = fields_[slot];
    packed[field.word] ^= Word{from ^ to} << field.shift;
  }

  /// Rewrites states for a wider packing, a run of neighbouring fields at a time.
  class Conversion {
   public:
    Conversion(const Packing& from, const Packing& to);
    void operator()(const Word* from, Word* to) const {
      std::fill_n(to, words_, 0);
      for (const Run& run : runs_)
        to[run.to_word] |= (from[run.from_word] >> run.from_shift & run.mask) << run.to_shift;
    }

   private:
    struct Run {
      std::uint32_t from_word, from_shift, to_word, to_shift;
      Word mask;
    };
    std::uint32_t words_;
    std::vector<Run> runs_;
  };

  /// The size of the states that `unpack` needs. It may count slots that do not exist yet.
  std::size_t slot_count() const { return fields_.size(); }

 private:
  struct Field {
    Slot slot = 0;
    std::uint32_t word = 0;
    std::uint32_t shift = 0;
    std::uint32_t mask = 0;
  };

  void place(const std::vector<std::uint32_t>& widths);

  std::vector<Field> fields_;
  std::vector<Field> used_fields_;
  std::uint32_t words_ = 1;
};

}  // namespace ainfc::explore
