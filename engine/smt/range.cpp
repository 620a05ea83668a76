// Interval arithmetic. A result may be wider than the values that can occur, but never narrower, so
// whatever holds for a whole range holds for the term.

#include "engine/smt/range.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace ainfc::smt {
namespace {

using ir::BinaryOp;
using Wide = __int128_t;

constexpr std::int64_t kMaxShift = 31;

struct WideRange {
  Wide low = 0;
  Wide high = 0;
};

bool is_single(Range range) { return range.low == range.high; }

WideRange hull(std::initializer_list<Wide> values) { return {std::min(values), std::max(values)}; }

/// For an operation that is monotonic in each operand.
template <class Operation>
WideRange corners(Range a, Range b, Operation apply) {
  return hull(
      {apply(a.low, b.low), apply(a.low, b.high), apply(a.high, b.low), apply(a.high, b.high)});
}

WideRange quotient_range(Range a, Range b) {
  const auto divide = [](Wide x, Wide y) { return x / y; };
  if (b.low == 0 && b.high == 0) return {};
  if (b.low >= 0) return corners(a, {std::max<std::int64_t>(b.low, 1), b.high}, divide);
  if (b.high <= 0) return corners(a, {b.low, std::min<std::int64_t>(b.high, -1)}, divide);
  return corners(a, {-1, 1}, divide);
}

WideRange remainder_range(Range a, Range b) {
  if (b.low == 0 && b.high == 0) return {};
  if (is_single(a) && is_single(b)) return hull({Wide{a.low} % b.low});
  const Wide largest = std::max(-Wide{b.low}, Wide{b.high}) - 1;
  return {std::clamp<Wide>(a.low, -largest, 0), std::clamp<Wide>(a.high, 0, largest)};
}

WideRange shift_range(BinaryOp op, Range a, Range b) {
  const Range count{std::clamp<std::int64_t>(b.low, 0, kMaxShift),
                    std::clamp<std::int64_t>(b.high, 0, kMaxShift)};
  return corners(
      a, count, [op](Wide x, Wide y) { return op == BinaryOp::Shl ? x * (Wide{1} << y) : x >> y; });
}

WideRange bitwise_range(BinaryOp op, Range a, Range b) {
  if (is_single(a) && is_single(b)) {
    if (op == BinaryOp::BitAnd) return hull({a.low & b.low});
    return hull({op == BinaryOp::BitOr ? a.low | b.low : a.low ^ b.low});
  }
  const Wide top = (Wide{1} << (std::max(signed_width(a), signed_width(b)) - 1)) - 1;
  if (a.low >= 0 && b.low >= 0) {
    return {0, op == BinaryOp::BitAnd ? Wide{std::min(a.high, b.high)} : top};
  }
  if (op == BinaryOp::BitAnd && (a.low >= 0 || b.low >= 0)) {
    return {0, a.low >= 0 ? a.high : b.high};
  }
  return {-top - 1, top};
}

WideRange truth_range(bool always, bool never) { return {always ? 1 : 0, never ? 0 : 1}; }

WideRange exact_range(BinaryOp op, Range a, Range b) {
  const bool same = is_single(a) && is_single(b) && a.low == b.low;
  const bool apart = a.high < b.low || b.high < a.low;
  switch (op) {
    case BinaryOp::Add: return {Wide{a.low} + b.low, Wide{a.high} + b.high};
    case BinaryOp::Sub: return {Wide{a.low} - b.high, Wide{a.high} - b.low};
    case BinaryOp::Mul: return corners(a, b, [](Wide x, Wide y) { return x * y; });
    case BinaryOp::Div: return quotient_range(a, b);
    case BinaryOp::Rem: return remainder_range(a, b);
    case BinaryOp::Shl:
    case BinaryOp::Shr: return shift_range(op, a, b);
    case BinaryOp::BitAnd:
    case BinaryOp::BitOr:
    case BinaryOp::BitXor: return bitwise_range(op, a, b);
    case BinaryOp::Eq: return truth_range(same, apart);
    case BinaryOp::Ne: return truth_range(apart, same);
    case BinaryOp::Lt: return truth_range(a.high < b.low, a.low >= b.high);
    case BinaryOp::Le: return truth_range(a.high <= b.low, a.low > b.high);
    case BinaryOp::Gt: return exact_range(BinaryOp::Lt, b, a);
    case BinaryOp::Ge: return exact_range(BinaryOp::Le, b, a);
  }
  return {};
}

}  // namespace

Range result_range(BinaryOp op, Range left, Range right) {
  using Limits = std::numeric_limits<std::int64_t>;
  WideRange range = exact_range(op, left, right);
  if (range.low <= Limits::min() || range.high >= Limits::max()) {
    range = exact_range(op, cut_to_int(left), cut_to_int(right));
  }
  return {static_cast<std::int64_t>(range.low), static_cast<std::int64_t>(range.high)};
}

Range cut_to_int(Range range) {
  return {std::clamp<std::int64_t>(range.low, ir::kIntMin, ir::kIntMax),
          std::clamp<std::int64_t>(range.high, ir::kIntMin, ir::kIntMax)};
}

std::uint32_t signed_width(Range range) {
  const auto magnitude = [](std::int64_t x) { return static_cast<std::uint64_t>(x < 0 ? ~x : x); };
  return static_cast<std::uint32_t>(std::bit_width(magnitude(range.low) | magnitude(range.high))) +
         1;
}

}  // namespace ainfc::smt
