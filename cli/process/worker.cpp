#include "cli/process/worker.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <system_error>
#include <utility>

#include "cli/process/heap.hpp"
#include "cli/process/output.hpp"

namespace ainfc::cli {
namespace {

// How far past a limit the work may get, to stop by itself and say more than we could.
constexpr double kLeeway = 1.12;
constexpr double kSecondsToWrapUp = 1;
/// The kernel takes up to about this long to take a process's memory back.
constexpr double kSecondsToFreeByte = 0.25 / (1 << 30);
/// A process that dies with this share of a limit used is taken to have died of it: the kernel
/// counts CPU time by samples, and we see memory only now and then.
constexpr double kCloseToLimit = 0.75;

/// A worker's exit status. The first two come with a message on the pipe.
enum WorkerStatus : std::uint8_t {
  kReported = 0,
  kFailed = 70,
  kOutOfMemory,
  kAllocationFailed,
  kOutOfTime,
  kOutOfCpuTime,
  kInterrupted
};

void append_field(std::string& message, std::string_view field) {
  message += fmt::format("{}:", field.size());
  message += field;
}

std::string take_field(std::string_view& message) {
  const std::size_t start = message.find(':') + 1;
  const std::size_t size = std::stoull(std::string(message.substr(0, start)));
  std::string field(message.substr(start, size));
  message.remove_prefix(start + size);
  return field;
}

std::string pack_report(const Report& report) {
  std::string message(1, static_cast<char>(report.exit));
  append_field(message, report.out);
  append_field(message, report.err);
  append_field(message, report.afterword);
  for (const OutputFile& file : report.files) {
    append_field(message, file.path);
    append_field(message, file.bytes);
    append_field(message, file.original);
  }
  return message;
}

Report unpack_report(std::string_view message) {
  const auto exit = static_cast<ExitCode>(message.front());
  message.remove_prefix(1);
  Report report{.exit = exit,
                .out = take_field(message),
                .err = take_field(message),
                .afterword = take_field(message)};
  while (!message.empty())
    report.files.push_back({take_field(message), take_field(message), take_field(message)});
  return report;
}

WorkerStatus status_for(engine::Bound bound) {
  if (bound == engine::Bound::Memory) return kOutOfMemory;
  return bound == engine::Bound::Timeout ? kOutOfTime : kInterrupted;
}

/// Memory can also run out in a destructor or on a thread of the search, where nothing catches it.
[[noreturn]] void exit_on_uncaught_exception() {
  try {
    if (const std::exception_ptr pending = std::current_exception())
      std::rethrow_exception(pending);
  } catch (const std::bad_alloc&) {
    _exit(kAllocationFailed);
  } catch (...) {
    std::abort();
  }
  std::abort();
}

rlimit cpu_limit() {
  rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_CPU, &limit);
  return limit;
}

double seconds_in(const timeval& time) {
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
}

bool is_close_to(std::uint64_t limit, double used) {
  return used > static_cast<double>(limit) * kCloseToLimit;
}

[[noreturn]] void throw_no_process() {
  throw std::system_error(errno, std::generic_category(), "cannot start a process");
}

void* map_shared(std::size_t bytes) {
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw_no_process();
  return memory;
}

}  // namespace

Worker::Worker(const Work& work, double seconds, std::uint64_t memory_mib)
    : shared_(new(map_shared(sizeof(Shared))) Shared()),
      budget_({seconds, memory_mib, &shared_->interrupt,
               [this](const engine::Progress& progress) { shared_->states = progress.states; }}) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_NONBLOCK) != 0) throw_no_process();
  pipe_.reset(ends[0]);
  const Descriptor writing_end(ends[1]);
  const pid_t parent = getpid();
  process_ = fork();
  if (process_ < 0) throw_no_process();
  if (process_ > 0) return;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(kInterrupted);
  work_and_exit(work, writing_end.get());
}

Worker::~Worker() {
  if (process_ <= 0) return;
  kill(process_, SIGKILL);
  reap();
}

void Worker::Unmap::operator()(Shared* shared) const { munmap(shared, sizeof(Shared)); }

void Worker::work_and_exit(const Work& work, int pipe) {
  prepare_heap();
  std::set_terminate(exit_on_uncaught_exception);
  std::signal(SIGXCPU, [](int /*signal*/) { _exit(kOutOfCpuTime); });
  try {
    _exit(write_all(pipe, pack_report(work(budget_))) ? kReported : kInterrupted);
  } catch (const engine::CutShort& cut) {
    _exit(status_for(cut.reason.bound));
  } catch (const std::bad_alloc&) {
    _exit(kAllocationFailed);
  } catch (const std::exception& error) {
    write_all(pipe, error.what());
    _exit(kFailed);
  }
}

std::optional<WorkResult> Worker::result() {
  if (!receive()) return conclude(reap());
  // Once it is sending, the work is done, and only this process can be late.
  if (!received_.empty()) return std::nullopt;
  if (const engine::MemoryUse use = engine::memory_use(process_); use.mapped_bytes > 0)
    memory_ = use;
  if (const auto limit = overstepped_limit()) return abandon(*limit);
  return std::nullopt;
}

/// False once the process has closed its end.
bool Worker::receive() {
  std::array<char, 1 << 16> buffer;
  while (true) {
    const ssize_t count = read(pipe_.get(), buffer.data(), buffer.size());
    if (count <= 0) return count < 0;
    received_.append(buffer.data(), static_cast<std::size_t>(count));
  }
}

Worker::Ending Worker::reap() {
  int status = 0;
  rusage usage{};
  wait4(std::exchange(process_, -1), &status, 0, &usage);
  return {status, seconds_in(usage.ru_utime) + seconds_in(usage.ru_stime)};
}

WorkResult Worker::conclude(const Ending& ending) const {
  using enum engine::Bound;
  if (WIFSIGNALED(ending.status)) return explain_signal(ending);
  const std::uint64_t memory_mib = budget_.limits().memory_mib;
  switch (const int status = WEXITSTATUS(ending.status)) {
    case kReported: return unpack_report(received_);
    case kFailed: return abandon(received_);
    case kOutOfMemory: return abandon(engine::Bounded{Memory, memory_mib});
    case kAllocationFailed: {
      const auto cap = engine::allocation_limit();
      return abandon(engine::Bounded{Memory, cap ? cap->mib : memory_mib});
    }
    case kOutOfTime: return abandon(engine::Bounded{Timeout});
    case kOutOfCpuTime: return abandon(engine::Bounded{CpuTime, cpu_limit().rlim_cur});
    case kInterrupted: return abandon(engine::Bounded{Interrupt});
    default: return abandon(fmt::format("the work ended with status {}", status));
  }
}

/// The kernel kills at the hard limit of `ulimit -t`, and when memory runs out. Where an allocation
/// fails, C libraries abort.
Abandoned Worker::explain_signal(const Ending& ending) const {
  using enum engine::Bound;
  const int signal = WTERMSIG(ending.status);
  if (signal == SIGKILL) {
    const std::uint64_t seconds = cpu_limit().rlim_max;
    if (is_close_to(seconds, ending.cpu_seconds)) return abandon(engine::Bounded{CpuTime, seconds});
    return abandon(engine::Bounded{Memory, budget_.limits().memory_mib});
  }
  const auto cap = engine::allocation_limit();
  if (cap &&
      is_close_to(cap->mib << engine::kMibShift, static_cast<double>(memory_.*cap->counted))) {
    return abandon(engine::Bounded{Memory, cap->mib});
  }
  return abandon(fmt::format("the work ended with a signal ({})", strsignal(signal)));
}

std::optional<engine::Bounded> Worker::overstepped_limit() const {
  const engine::Budget::Limits& limits = budget_.limits();
  const double now = budget_.seconds_used();
  if (interrupted_at_ && now > *interrupted_at_ + kSecondsToWrapUp) {
    return engine::Bounded{engine::Bound::Interrupt};
  }
  const auto resident = static_cast<double>(memory_.resident_bytes);
  if (now + resident * kSecondsToFreeByte > limits.seconds * kLeeway)
    return engine::Bounded{engine::Bound::Timeout};
  if (resident > static_cast<double>(limits.memory_mib << engine::kMibShift) * kLeeway) {
    return engine::Bounded{engine::Bound::Memory, limits.memory_mib};
  }
  return std::nullopt;
}

Abandoned Worker::abandon(std::variant<engine::Bounded, std::string> cause) const {
  return {std::move(cause), shared_->states, budget_.seconds_used()};
}

void Worker::interrupt() {
  shared_->interrupt = true;
  if (!interrupted_at_) interrupted_at_ = budget_.seconds_used();
}

engine::Progress Worker::progress() const {
  return {shared_->states, budget_.seconds_used(), memory_.resident_bytes >> engine::kMibShift};
}

}  // namespace ainfc::cli
