#pragma once

#include <cstdint>

#include "ir/arithmetic.hpp"

namespace ainfc::smt {

struct Range {
  std::int64_t low = 0;
  std::int64_t high = 0;
};

/// Holds every result of `op` on values of these ranges, and is exact for single values. Zero
/// divisors and shift counts outside 0..31 are left out; so are operands beyond 32 bits where the
/// result would not fit in 64.
Range result_range(ir::BinaryOp op, Range left, Range right);

/// The part that fits in 32 bits, or else the nearest value that does.
Range cut_to_int(Range range);

/// The bits that the range's values need in two's complement.
std::uint32_t signed_width(Range range);

}  // namespace ainfc::smt
