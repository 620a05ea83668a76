#include "frontend/load/read_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "frontend/diagnostics/limits.hpp"

namespace ainfc::frontend {
namespace {

FileContents read_failure(int code) {
  switch (code) {
    case EISDIR: return {.error = "it is a folder"};
    case ENOENT: return {.error = "there is no such file"};
    case EACCES: return {.error = "permission denied"};
    default: return {.error = std::generic_category().message(code)};
  }
}

}  // namespace

FileContents read_file(const std::string& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return read_failure(errno);
  FileContents contents = read_descriptor(descriptor);
  ::close(descriptor);
  return contents;
}

FileContents read_descriptor(int descriptor) {
  FileContents contents;
  std::array<char, 16384> buffer{};
  while (contents.bytes.size() <= limits::kFileBytes) {
    const ssize_t count = ::read(descriptor, buffer.data(), buffer.size());
    if (count < 0) return read_failure(errno);
    if (count == 0) break;
    contents.bytes.append(buffer.data(), static_cast<std::size_t>(count));
  }
  return contents;
}

}  // namespace ainfc::frontend
