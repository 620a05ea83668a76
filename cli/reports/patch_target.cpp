#include "cli/reports/patch_target.hpp"

#include <filesystem>

namespace ainfc::cli {

PatchTarget patch_target(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code error;
  if (path == "-" || !fs::is_regular_file(path, error)) return {path};
  const fs::path real = fs::canonical(path, error);
  if (error) return {path};
  const fs::path relative = real.lexically_relative(fs::current_path(error));
  if (relative.empty() || *relative.begin() == "..") return {real.string(), true};
  return {relative.string()};
}

}  // namespace ainfc::cli
