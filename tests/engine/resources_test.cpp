#include "engine/resources.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <map>

namespace ainfc::engine {
namespace {

/// The limit on a system that has just these files.
std::optional<std::uint64_t> limit_with(const std::map<std::string, std::string>& files) {
  std::string root = testing::TempDir() + "ainfc-XXXXXX";
  EXPECT_NE(mkdtemp(root.data()), nullptr);
  for (const auto& [name, text] : files) {
    const std::filesystem::path path = root + name;
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path) << text;
  }
  const std::optional<std::uint64_t> limit = control_group_mib(root);
  std::filesystem::remove_all(root);
  return limit;
}

TEST(ControlGroup, IsBoundByTheGroupsAboveIt) {
  EXPECT_EQ(limit_with({{"/proc/self/cgroup", "0::/class/student/shell\n"},
                        {"/sys/fs/cgroup/class/memory.max", "4294967296\n"},
                        {"/sys/fs/cgroup/class/student/memory.max", "1073741824\n"},
                        {"/sys/fs/cgroup/class/student/shell/memory.max", "max\n"}}),
            1024);
}

TEST(ControlGroup, IsTheRootInAContainer) {
  EXPECT_EQ(
      limit_with({{"/proc/self/cgroup", "0::/\n"}, {"/sys/fs/cgroup/memory.max", "536870912\n"}}),
      512);
  EXPECT_EQ(limit_with({{"/proc/self/cgroup", "5:cpu:/docker/1\n4:memory:/docker/1\n"},
                        {"/sys/fs/cgroup/memory/memory.limit_in_bytes", "268435456\n"}}),
            256);
}

TEST(ControlGroup, MaySetNoLimit) {
  EXPECT_EQ(limit_with({}), std::nullopt);
  EXPECT_EQ(
      limit_with({{"/proc/self/cgroup", "0::/a\n"}, {"/sys/fs/cgroup/a/memory.max", "max\n"}}),
      std::nullopt);
}

}  // namespace
}  // namespace ainfc::engine
