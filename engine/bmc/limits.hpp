#pragma once

#include <cstdint>

// Where the engine stops by itself. Sizes are in terms, efforts in cvc5's resource units.
namespace ainfc::bmc {

/// The depth doubles from the first to the last, but past the sure one only while it is cheap.
inline constexpr std::uint32_t kFirstDepth = 2;
inline constexpr std::uint32_t kSureDepth = 8;
inline constexpr std::uint32_t kLastDepth = 64;

/// While every execution might still be covered.
inline constexpr std::size_t kProofSize = 300'000;
inline constexpr std::uint64_t kProofEffort = 5'000'000;

/// Once some execution is known to go deeper, and only a violation could still be found.
inline constexpr std::size_t kHuntSize = 5'000;
inline constexpr std::uint64_t kHuntEffort = 300'000;
inline constexpr std::size_t kSureRounds = 2;

}  // namespace ainfc::bmc
