#pragma once

#include <string>
#include <string_view>

namespace ainfc::cli {

/// What `patch -p0` needs to turn the file at `path` from `before` into `after`. Empty if they are
/// the same.
std::string unified_diff(std::string_view path, std::string_view before, std::string_view after);

}  // namespace ainfc::cli
