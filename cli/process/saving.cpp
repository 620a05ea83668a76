#include "cli/process/saving.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <charconv>
#include <climits>
#include <cstdio>
#include <optional>
#include <system_error>
#include <tuple>

#include "cli/process/descriptor.hpp"
#include "cli/process/output.hpp"
#include "cli/reports/text.hpp"
#include "frontend/load/read_file.hpp"

namespace ainfc::cli {
namespace {

void require_call(bool has_succeeded) {
  if (!has_succeeded) throw std::system_error(errno, std::generic_category());
}

/// With its final slash; empty for the current folder.
std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

bool is_own_descriptor(const std::string& path) {
  const std::string folder = folder_of(path) + ".";
  return is_same_file(folder, "/proc/self/fd") || is_same_file(folder, "/proc/thread-self/fd");
}

/// Unlike `realpath`, this also follows a link to a file that does not exist yet.
std::string follow_links(std::string path, bool stops_at_descriptor = false) {
  constexpr int kMostLinks = 40;
  for (int links = 0; links < kMostLinks; ++links) {
    if (stops_at_descriptor && is_own_descriptor(path)) return path;
    std::string target(PATH_MAX, '\0');
    const ssize_t length = readlink(path.c_str(), target.data(), target.size());
    if (length < 0) return path;
    target.resize(static_cast<std::size_t>(length));
    path = target.starts_with('/') ? target : folder_of(path).append(target);
  }
  throw std::system_error(ELOOP, std::generic_category());
}

/// The descriptor that a name such as /dev/stderr or /dev/fd/3 stands for. The shell has opened it
/// as the user wishes, so its file is not replaced, unless it is the model and not appended to.
std::optional<int> stream_named_by(const OutputFile& file) {
  const std::string path = follow_links(file.path, true);
  if (!is_own_descriptor(path)) return std::nullopt;
  int descriptor = -1;
  std::from_chars(path.data() + folder_of(path).size(), path.data() + path.size(), descriptor);
  const int flags = fcntl(descriptor, F_GETFL);
  if (flags < 0 || (!file.original.empty() && (flags & O_APPEND) == 0)) return std::nullopt;
  return descriptor;
}

mode_t mode_for_new_files() {
  const mode_t mask = umask(0);
  umask(mask);
  return DEFFILEMODE & ~mask;
}

void require_unedited(const OutputFile& file) {
  if (file.original.empty()) return;
  const std::string now = frontend::read_file(file.path).bytes;
  if (now == file.original || now == file.bytes) return;
  throw SaveError(
      fmt::format("{} has changed since it was read, so it is left as it is", file.path));
}

void write_to_stream(int descriptor, const std::string& bytes) {
  require_call(write_all(descriptor, isatty(descriptor) != 0 ? printable(bytes, "\n\t") : bytes));
}

SaveError cannot_write(const std::string& path, const std::error_code& why) {
  return SaveError{fmt::format("cannot write {}: {}", path, why.message())};
}

}  // namespace

Saving::Saving() { sigprocmask(SIG_BLOCK, nullptr, &blocked_before_); }

Saving::~Saving() {
  for (const Replacement& each : pending_) unlink(each.temporary.c_str());
  sigprocmask(SIG_SETMASK, &blocked_before_, nullptr);
}

void Saving::prepare(const OutputFile& file) {
  try {
    write(file);
  } catch (const std::system_error& error) {
    throw cannot_write(file.path, error.code());
  }
}

void Saving::write(const OutputFile& file) {
  struct stat old{};
  if (stat(file.path.c_str(), &old) != 0) return write_beside(file, nullptr);
  if (const auto stream = stream_named_by(file)) return write_to_stream(*stream, file.bytes);
  // Opening it tells whether the user may write it; renaming over it would not ask.
  const Descriptor target(open(file.path.c_str(), O_WRONLY));
  require_call(target.get() >= 0);
  if (!S_ISREG(old.st_mode)) return write_to_stream(target.get(), file.bytes);
  require_unedited(file);
  write_beside(file, &old);
}

void Saving::write_beside(const OutputFile& file, const struct stat* old) {
  sigset_t all;
  sigfillset(&all);
  sigprocmask(SIG_BLOCK, &all, nullptr);

  const std::string target = follow_links(file.path);
  std::string name = folder_of(target) + ".ainfc-XXXXXX";
  const Descriptor temporary(mkstemp(name.data()));
  require_call(temporary.get() >= 0);
  pending_.push_back({name, target});
  // Only root may give a file away, so failing to keep the owner is no error.
  if (old != nullptr) std::ignore = fchown(temporary.get(), old->st_uid, old->st_gid);
  const mode_t mode = old != nullptr ? old->st_mode & ALLPERMS : mode_for_new_files();
  require_call(fchmod(temporary.get(), mode) == 0 && write_all(temporary.get(), file.bytes) &&
               fsync(temporary.get()) == 0);
}

void Saving::commit() {
  for (; !pending_.empty(); pending_.erase(pending_.begin())) {
    const auto& [temporary, target] = pending_.front();
    if (std::rename(temporary.c_str(), target.c_str()) != 0) {
      throw cannot_write(target, {errno, std::generic_category()});
    }
  }
}

bool is_same_file(const std::string& a, const std::string& b) {
  struct stat first{};
  struct stat second{};
  return stat(a.c_str(), &first) == 0 && stat(b.c_str(), &second) == 0 &&
         first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

}  // namespace ainfc::cli
