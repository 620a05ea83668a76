#pragma once

#include <cstdint>

#include "ir/program.hpp"

namespace ainfc::ir {

/// What threads share, one bit each.
enum Resource : std::uint8_t {
  kData = 1,       ///< The cells of a place, or of the object that is deleted.
  kLifetime = 2,   ///< Whether the object behind a pointer exists.
  kNewThread = 4,  ///< The thread that a Spawn starts.
  kThreadEnd = 8,  ///< Whether a thread has ended.
  kWeakLock = 16,  ///< The lock of `watomic`.
  kStrongLock =
      32  ///< Stands for the order between `satomic` blocks. No thread ever finds it taken.
};

/// All that one instruction does to what other threads can see or change. The reductions and the
/// search for races learn it from here, so an instruction without effects is a private one.
struct Effects {
  std::uint8_t reads = 0;
  std::uint8_t writes = 0;
  const Place* place = nullptr;  ///< Where the data is, unless it is a whole object.

  /// Whether another thread can notice the instruction, or change what it does.
  bool is_visible() const { return ((reads | writes) & ~kStrongLock) != 0; }
};

/// A Return has its effects only if it is the thread's last. The result points into `operation`.
Effects effects_of(const Program& program, const Operation& operation);

}  // namespace ainfc::ir
