#pragma once

#include <cstddef>
#include <cstdint>

/// They keep the compiler's stack and memory small. docs/language.md lists them.
namespace ainfc::frontend::limits {

inline constexpr std::size_t kFileBytes = std::size_t{4} << 20;
inline constexpr std::size_t kTokens = 500'000;
inline constexpr std::uint32_t kNesting = 500;
inline constexpr std::uint32_t kExpressionHeight = 2'500;
inline constexpr std::uint32_t kDefinitionDepth = 200;
inline constexpr std::size_t kTypeDepth = 64;
inline constexpr std::uint32_t kImportDepth = 64;
inline constexpr std::uint64_t kObjectCells = 1'000'000;
inline constexpr std::uint64_t kTotalCells = 4'000'000;
inline constexpr std::uint64_t kCodeSize = 2'000'000;
inline constexpr std::size_t kErrors = 20;

}  // namespace ainfc::frontend::limits
