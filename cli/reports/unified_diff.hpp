#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ainfc::cli {

struct MarkedLine {
  char mark = ' ';        ///< `-` if it is removed, `+` if it is added.
  std::string_view text;  ///< With its line end, if it has one.
};

/// Every line of both texts, the common ones once.
std::vector<MarkedLine> line_diff(std::string_view before, std::string_view after);

/// What `patch -p0` needs to turn the file at `path` from `before` into `after`. Empty if they are
/// the same.
std::string unified_diff(std::string_view path, std::string_view before, std::string_view after);

}  // namespace ainfc::cli
