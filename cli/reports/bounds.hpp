#pragma once

#include <string>
#include <string_view>

#include "engine/outcome.hpp"

namespace ainfc::cli {

/// How reports put a bound that cut a search short.
struct BoundWords {
  std::string_view kind;  ///< For JSON: `unwind`.
  std::string reason;     ///< `this loop can run more than 8 rounds`
  std::string_view flag;  ///< The option that raises it, if there is one.
  std::string advice;
};

BoundWords words_for(const engine::Bounded& bounded);

/// A sentence on what has made a search large, without its place.
std::string growth_words(const engine::Growth& growth);
/// The flag that is likeliest to get an answer from a search that a limit has ended, or nothing.
std::string way_out_of(const engine::Bounded& bounded);

}  // namespace ainfc::cli
