#pragma once

#include <cstdint>

#include "tests/crosscheck/grammar.hpp"
#include "tests/crosscheck/outline.hpp"

namespace ainfc::crosscheck {

const Profile& profile_of(std::uint64_t seed);

/// A small well-typed model that depends on nothing but the seed.
Outline generate(std::uint64_t seed);

}  // namespace ainfc::crosscheck
