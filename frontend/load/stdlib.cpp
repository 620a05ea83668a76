#include "frontend/load/stdlib.hpp"

#include <array>

namespace ainfc::frontend {

std::span<const StdlibModule> stdlib_modules() {
  static constexpr std::array kModules{
#include "stdlib/modules.inc"
  };
  return kModules;
}

}  // namespace ainfc::frontend
