#include "tests/crosscheck/isolation.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <iomanip>
#include <memory>
#include <sstream>
#include <system_error>

namespace ainfc::crosscheck {
namespace {

/// Far more than any property's own budget.
constexpr unsigned kSecondsUntilHang = 300;

std::string to_line(const Record& record) {
  std::ostringstream line;
  line << record.seed << ' ' << record.property << ' ' << static_cast<int>(record.standing) << ' '
       << std::quoted(record.note) << ' ' << std::quoted(record.model) << ' ' << record.seconds
       << '\n';
  return line.str();
}

std::optional<Record> read_record(std::istream& lines) {
  Record record;
  int standing = 0;
  lines >> record.seed >> record.property >> standing >> std::quoted(record.note) >>
      std::quoted(record.model) >> record.seconds;
  record.standing = static_cast<Standing>(standing);
  return lines ? std::optional(record) : std::nullopt;
}

/// A process that examines a run of models, and logs its records to a temporary file.
class Child {
 public:
  Child(std::span<const Specimen> specimens, const Selection& selection)
      : specimens_(specimens), log_(std::tmpfile(), &std::fclose), id_(log_ ? fork() : -1) {
    if (id_ < 0) throw std::system_error(errno, std::generic_category(), "cannot start a child");
    if (id_ > 0) return;
    for (const Specimen& specimen : specimens) {
      examine(specimen, selection, [&](const Record& record) {
        alarm(kSecondsUntilHang);
        std::fputs(to_line(record).c_str(), log_.get());
        std::fflush(log_.get());
      });
    }
    _exit(0);
  }

  /// Waits for its end. Gives the models that it has not got to.
  std::span<const Specimen> collect(std::vector<Record>& records) {
    int status = 0;
    waitpid(id_, &status, 0);
    std::istringstream lines(logged());
    Record last{.seed = specimens_.front().seed, .property = std::string(kOracle)};
    while (auto record = read_record(lines)) {
      if (record->model.empty()) record->model = last.model;
      last = *std::move(record);
      if (last.standing != Standing::Started) records.push_back(last);
    }
    if (status == 0) return {};
    last.standing = Standing::Fails;
    last.note = WTERMSIG(status) == SIGALRM ? "a hang" : "a crash";
    records.push_back(last);
    return {std::ranges::find(specimens_, last.seed, &Specimen::seed) + 1, specimens_.end()};
  }

 private:
  std::string logged() const {
    std::string text(lseek(fileno(log_.get()), 0, SEEK_END), '\0');
    text.resize(std::max<ssize_t>(0, pread(fileno(log_.get()), text.data(), text.size(), 0)));
    return text;
  }

  std::span<const Specimen> specimens_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> log_;
  pid_t id_;
};

}  // namespace

std::vector<Record> examine_apart(const std::vector<Specimen>& specimens,
                                  const Selection& selection, std::size_t jobs) {
  const std::size_t share = (specimens.size() + jobs - 1) / jobs;
  std::vector<Child> children;
  for (std::size_t at = 0; at < specimens.size(); at += share) {
    children.emplace_back(std::span(specimens).subspan(at, std::min(share, specimens.size() - at)),
                          selection);
  }
  std::vector<Record> records;
  for (Child& child : children) {
    for (auto rest = child.collect(records); !rest.empty();) {
      rest = Child(rest, selection).collect(records);
    }
  }
  return records;
}

}  // namespace ainfc::crosscheck
