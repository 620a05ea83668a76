#pragma once

#include <cstddef>
#include <cstdint>

// Where the engine stops by itself. Sizes are in terms, efforts in cvc5's resource units a query.
namespace ainfc::bmc {

/// The depth doubles from 1 to the last, but past the sure one only while it is cheap.
inline constexpr std::uint32_t kSureDepth = 8;
inline constexpr std::uint32_t kLastDepth = 64;

/// So many rounds are tried at each depth, unless the formula would be larger than any may be.
inline constexpr std::size_t kSureRounds = 2;
inline constexpr std::size_t kLargestSize = 300'000;

/// While every execution might still be covered. The size is that of all depths together.
inline constexpr std::size_t kProofSize = 40'000;
inline constexpr std::uint64_t kProofEffort = 1'000'000;

/// The same for a brief search, which also stops at the sure depth.
inline constexpr std::uint64_t kBriefEffort = 300'000;

/// Once some execution is known to go deeper, and only a violation could still be found.
inline constexpr std::size_t kBugSearchSize = 3'000;
inline constexpr std::size_t kLargestBugSearchSize = 12'000;
inline constexpr std::uint64_t kBugSearchEffort = 150'000;

}  // namespace ainfc::bmc
