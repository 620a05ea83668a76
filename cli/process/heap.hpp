#pragma once

namespace ainfc::cli {

/// Asks for huge pages for the first part of the heap. A short search otherwise spends a quarter of
/// its time in page faults. Call it after `fork`, which makes such pages slow to write to.
void prepare_heap();

}  // namespace ainfc::cli
