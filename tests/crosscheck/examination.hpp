#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "tests/crosscheck/properties.hpp"

namespace ainfc::crosscheck {

enum class Standing : std::uint8_t { Started, Holds, Undecided, Fails };

/// How one property has fared on one model.
struct Record {
  std::uint64_t seed = 0;
  std::string property;
  Standing standing = Standing::Started;
  std::string note;   ///< The complaint, or why it is undecided.
  std::string model;  ///< The text that was checked.
  double seconds = 0;
};

/// The first record of each model. If it holds, its note is the oracle's verdict.
inline constexpr std::string_view kOracle = "oracle";

struct Specimen {
  std::uint64_t seed = 0;
  std::string text;
};

struct Selection {
  std::vector<std::string>
      names;  ///< These are checked on each model; if none, all on their share.

  bool includes(const Property& property, std::uint64_t seed) const;
};

/// Checks a model in this process. Each property is announced as Started before it is checked.
void examine(const Specimen& specimen, const Selection& selection,
             const std::function<void(const Record&)>& report);

}  // namespace ainfc::crosscheck
