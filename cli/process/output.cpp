#include "cli/process/output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <system_error>
#include <tuple>

#include "cli/process/descriptor.hpp"
#include "cli/reports/text.hpp"
#include "frontend/read_file.hpp"

namespace ainfc::cli {
namespace {

void require_call(bool has_succeeded) {
  if (!has_succeeded) throw std::system_error(errno, std::generic_category());
}

/// With its final slash; empty for the current folder.
std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

/// Unlike `realpath`, this also follows a link to a file that does not exist yet.
std::string follow_links(std::string path) {
  constexpr int kMostLinks = 40;
  for (int links = 0; links < kMostLinks; ++links) {
    std::string target(PATH_MAX, '\0');
    const ssize_t length = readlink(path.c_str(), target.data(), target.size());
    if (length < 0) return path;
    target.resize(static_cast<std::size_t>(length));
    path = target.starts_with('/') ? target : folder_of(path).append(target);
  }
  throw std::system_error(ELOOP, std::generic_category());
}

/// Holds signals back, so that none leaves a temporary file behind.
class SignalPause {
 public:
  SignalPause() {
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before_);
  }
  SignalPause(const SignalPause&) = delete;
  ~SignalPause() { sigprocmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

mode_t mode_for_new_files() {
  const mode_t mask = umask(0);
  umask(mask);
  return DEFFILEMODE & ~mask;
}

void replace_file(const std::string& path, std::string_view bytes, const struct stat* old) {
  const SignalPause pause;
  std::string temporary = folder_of(path) + ".ainfc-XXXXXX";
  const Descriptor file(mkstemp(temporary.data()));
  require_call(file.get() >= 0);
  // Only root may give a file away, so failing to keep the owner is no error.
  if (old != nullptr) std::ignore = fchown(file.get(), old->st_uid, old->st_gid);
  const mode_t mode = old != nullptr ? old->st_mode & ALLPERMS : mode_for_new_files();
  if (fchmod(file.get(), mode) != 0 || !write_all(file.get(), bytes) || fsync(file.get()) != 0 ||
      rename(temporary.c_str(), path.c_str()) != 0) {
    const int error = errno;
    unlink(temporary.c_str());
    throw std::system_error(error, std::generic_category());
  }
}

bool is_same_inode(const struct stat& a, const struct stat& b) {
  return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

bool has_been_edited(const OutputFile& file) {
  struct stat status{};
  if (file.original.empty() || stat(file.path.c_str(), &status) != 0 || !S_ISREG(status.st_mode))
    return false;
  const std::string now = frontend::read_file(file.path).bytes;
  return now != file.original && now != file.bytes;
}

void write_file(const OutputFile& file) {
  struct stat old{};
  if (stat(file.path.c_str(), &old) != 0) {
    return replace_file(follow_links(file.path), file.bytes, nullptr);
  }
  if (file.path == "/dev/stdout") return require_call(write_all(STDOUT_FILENO, file.bytes));
  // Opening it tells whether the user may write it; renaming over it would not ask.
  const Descriptor target(open(file.path.c_str(), O_WRONLY));
  require_call(target.get() >= 0);
  if (S_ISREG(old.st_mode)) return replace_file(follow_links(file.path), file.bytes, &old);
  require_call(write_all(target.get(), file.bytes));
}

}  // namespace

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {
      pollfd room{descriptor, POLLOUT, 0};
      poll(&room, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

void write_out(std::string_view bytes) {
  if (!write_all(STDOUT_FILENO, bytes)) {
    throw OutputError(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
  }
}

void write_err(std::string_view bytes) { write_all(STDERR_FILENO, bytes); }

ExitCode deliver(const Report& report) {
  write_err(report.err);
  write_out(report.out);
  write_err(report.afterword);
  return report.exit;
}

void save(const OutputFile& file) {
  if (has_been_edited(file)) {
    throw OutputError(
        fmt::format("{} has changed since it was read, so it is left as it is", file.path));
  }
  try {
    write_file(file);
  } catch (const std::system_error& error) {
    throw OutputError(fmt::format("cannot write {}: {}", file.path, error.code().message()));
  }
}

bool is_same_file(const std::string& a, const std::string& b) {
  struct stat first{};
  struct stat second{};
  return stat(a.c_str(), &first) == 0 && stat(b.c_str(), &second) == 0 &&
         is_same_inode(first, second);
}

std::string model_for_output(std::string_view text, const frontend::DecodedText& original) {
  return isatty(STDOUT_FILENO) != 0 ? printable(text, "\n\t") : frontend::encode(text, original);
}

}  // namespace ainfc::cli
