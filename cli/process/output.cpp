#include "cli/process/output.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "cli/reports/text.hpp"

namespace ainfc::cli {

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

std::string model_for_output(std::string_view text, const frontend::DecodedText& original) {
  return isatty(STDOUT_FILENO) != 0 ? printable(text, "\n\t") : frontend::encode(text, original);
}

}  // namespace ainfc::cli
