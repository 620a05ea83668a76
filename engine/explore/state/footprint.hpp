#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

namespace ainfc::explore {

/// The number of something that steps can conflict on. Past kResourceCount, several share one.
using Resource = std::uint32_t;
inline constexpr Resource kResourceCount = 2048;

inline constexpr Resource kWeakLockResource = 0;
inline constexpr Resource kConditionResource = 1;
inline constexpr Resource kOutputResource = 2;
/// Threads that end commute with each other but not with a join, so an end reads this and a join
/// writes it.
inline constexpr Resource kThreadEndsResource = 3;
/// Which of two objects is older never changes, so only making one conflicts on this.
inline constexpr Resource kAgeResource = 4;

/// How some steps use 64 resources, one bit each. An update is a change by an operation that
/// commutes with other updates: see ir::QueueRole.
struct Uses {
  std::uint64_t reads = 0;
  std::uint64_t writes = 0;
  std::uint64_t updates = 0;

  bool is_empty() const { return (reads | writes | updates) == 0; }
  bool conflict_with(const Uses& other) const {
    return ((writes & (other.reads | other.writes | other.updates)) |
            (reads & (other.writes | other.updates)) | (updates & (other.reads | other.writes))) !=
           0;
  }
  Uses operator|(const Uses& other) const {
    return {reads | other.reads, writes | other.writes, updates | other.updates};
  }
  Uses without(const Uses& other) const {
    return {reads & ~other.reads, writes & ~other.writes, updates & ~other.updates};
  }
  bool operator==(const Uses&) const = default;
};

struct FootprintWord {
  std::uint64_t index = 0;  ///< It is about the resources from 64 times this on.
  Uses uses;
};

/// What one step reads and changes. Words that it does not use are left out.
using Footprint = std::span<const FootprintWord>;

class FootprintBuilder {
 public:
  using Mode = std::uint64_t Uses::*;

  void add(Resource resource, Mode mode) { words_[resource / 64].*mode |= bit(resource); }
  void remove(Resource resource, Mode mode) { words_[resource / 64].*mode &= ~bit(resource); }
  void add_all(const FootprintBuilder& other, Mode mode) {
    for (std::size_t at = 0; at < words_.size(); ++at) words_[at].*mode |= other.words_[at].*mode;
  }
  bool has(Resource resource, Mode mode) const {
    return (words_[resource / 64].*mode & bit(resource)) != 0;
  }
  bool is_empty() const { return std::ranges::all_of(words_, &Uses::is_empty); }
  bool conflicts_with(const FootprintBuilder& other) const {
    for (std::size_t at = 0; at < words_.size(); ++at) {
      if (words_[at].conflict_with(other.words_[at])) return true;
    }
    return false;
  }

  std::vector<FootprintWord> words() const {
    std::vector<FootprintWord> used;
    for (std::size_t at = 0; at < words_.size(); ++at) {
      if (!words_[at].is_empty()) used.push_back({at, words_[at]});
    }
    return used;
  }

 private:
  static std::uint64_t bit(Resource resource) { return std::uint64_t{1} << resource % 64; }

  std::array<Uses, kResourceCount / 64> words_{};
};

/// A set of things that can hold a thread up: a lock, or a group of threads that it has to join.
/// One bit each; those past the 64th have none.
using Gates = std::uint64_t;

/// Something in memory, as far as partial-order reduction can tell things apart.
struct Location {
  enum class Space : std::uint8_t {
    Global,
    Object,  ///< One that keeps its slot for good.
    Type,    ///< Any other object of that type, since its slot says nothing about it.
    Group,
  };
  enum class Aspect : std::uint8_t { Cell, Lifetime, Gets, Puts, Posts };

  Space space = Space::Global;
  std::uint32_t owner = 0;  ///< A slot, a type or a group.
  std::uint32_t offset = 0;
  Aspect aspect = Aspect::Cell;

  Location with(Aspect other) const {
    return {space, owner, other == Aspect::Lifetime ? 0 : offset, other};
  }
  std::uint64_t key() const {
    return std::uint64_t{offset} << 32 | owner << 5 | static_cast<std::uint32_t>(space) << 3 |
           static_cast<std::uint32_t>(aspect);
  }
};

/// Numbers resources and gates in the order in which they are first used.
class Resources {
 public:
  Resource of(const Location& location) {
    const bool is_global_cell =
        location.space == Location::Space::Global && location.aspect == Location::Aspect::Cell;
    if (is_global_cell && location.offset >= of_global_.size())
      of_global_.resize(location.offset + 1);
    Resource& known = is_global_cell ? of_global_[location.offset] : of_other_[location.key()];
    if (known == 0) known = kFirstFree + count_++ % (kResourceCount - kFirstFree);
    return known;
  }

  /// None for a location that may be any of several.
  Gates gate(const Location& location) {
    if (location.space == Location::Space::Type) return 0;
    const std::size_t number = gates_.try_emplace(location.key(), gates_.size()).first->second;
    return number < 64 ? Gates{1} << number : 0;
  }

 private:
  static constexpr Resource kFirstFree = kAgeResource + 1;

  std::vector<Resource> of_global_;
  std::unordered_map<std::uint64_t, Resource> of_other_;
  std::unordered_map<std::uint64_t, std::size_t> gates_;
  std::uint32_t count_ = 0;
};

}  // namespace ainfc::explore
