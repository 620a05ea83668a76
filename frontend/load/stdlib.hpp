#pragma once

#include <span>
#include <string_view>

namespace ainfc::frontend {

struct StdlibModule {
  std::string_view name;
  std::string_view text;
};

/// The modules of stdlib/, which are embedded in the program.
std::span<const StdlibModule> stdlib_modules();

}  // namespace ainfc::frontend
