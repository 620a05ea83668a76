#include "engine/replay/schedule_text.hpp"

#include <gtest/gtest.h>

#include "ir/arithmetic.hpp"

namespace ainfc::replay {
namespace {

TEST(ScheduleText, GoesBothWays) {
  const std::vector<std::pair<engine::Schedule, std::string>> cases = {
      {{{0}}, "v1:0"},
      {{{0, 1, 1, 1, 12, 0}}, "v1:0.1x3.12.0"},
      {{{0, 0}, {5, ir::kIntMin}}, "v1:0x2:in=5,-2147483648"},
      {{{0, 1, 2}, {0}, 1}, "v1:0.1.2:in=0:cycle=2"},
  };
  for (const auto& [schedule, text] : cases) {
    EXPECT_EQ(to_text(schedule), text);
    EXPECT_EQ(parse_schedule(text), schedule) << text;
  }
}

TEST(ScheduleText, SaysWhatIsWrong) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "expected `v1:` near character 1"},
      {"v2:0", "format version 2"},
      {"v1:", "expected a thread number near character 4"},
      {"v1:0.", "expected a thread number"},
      {"v1:-1", "expected a thread number"},
      {"v1:0x0", "a count of at least 1"},
      {"v1:0x9999999999", "more than 10000000 steps"},
      {"v1:0:in=2147483648", "expected an input value"},
      {"v1:0:cycle=2", "the number of one of its steps"},
      {"v1:0:cycle=0", "the number of one of its steps"},
      {"v1:0 ", "expected the end"},
  };
  for (const auto& [text, complaint] : cases) {
    try {
      parse_schedule(text);
      ADD_FAILURE() << text << " was accepted";
    } catch (const MalformedSchedule& error) {
      EXPECT_NE(std::string(error.what()).find(complaint), std::string::npos) << error.what();
    }
  }
}

}  // namespace
}  // namespace ainfc::replay
