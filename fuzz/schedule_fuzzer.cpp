// Reading a schedule, and replaying it on a model that it may not fit.

#include "engine/replay/replay.hpp"
#include "engine/replay/schedule_text.hpp"
#include "fuzz/support.hpp"

namespace ainfc::fuzz {
namespace {

constexpr std::size_t kLongestSchedule = 5'000;

constexpr std::string_view kModel = R"(
#pragma preempt access
import mutex;
Mutex m;
int cells[3], *shared;
void worker(int i) { lock(&m); cells[i] += nondet(); unlock(&m); watomic { delete shared; } }
void spinner() { while (cells[0] == 0) { } }
void main() {
  shared = new int;
  daemon spinner();
  first = async worker(nondet(0, 3));
  async worker(0);
  join(first);
  assume(cells[1] != 1);
  assert(10 / cells[0] > 0);
})";

void check_schedule(std::string_view text) {
  static const ir::Program program = *compile(kModel).program;
  engine::Schedule schedule;
  try {
    schedule = replay::parse_schedule(text);
  } catch (const replay::MalformedSchedule&) {
    return;
  }
  // Ten characters can ask for millions of steps, which take the sanitizers a long time.
  if (schedule.steps.size() > kLongestSchedule) return;
  require(replay::parse_schedule(replay::to_text(schedule)) == schedule, "a schedule reads back");
  engine::Budget budget;
  replay::replay(program, {}, schedule, budget);
}

}  // namespace
}  // namespace ainfc::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  ainfc::fuzz::check_schedule(ainfc::fuzz::as_text(data, size));
  return 0;
}
