#pragma once

#include <string>

namespace ainfc::cli {

/// How a diff names a file. `patch -p0` refuses links, absolute paths and `..`.
struct PatchTarget {
  std::string path;  ///< Without links, and relative if the file is under the current folder.
  bool is_outside = false;  ///< `patch` has to be given the path as an argument.
};

/// What is no regular file, such as standard input, keeps its name.
PatchTarget patch_target(const std::string& path);

}  // namespace ainfc::cli
