#pragma once

#include <sys/stat.h>
#include <csignal>
#include <stdexcept>
#include <string>
#include <vector>

#include "cli/process/report.hpp"

namespace ainfc::cli {

struct SaveError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Replaces files in two phases, so that a failure between them changes nothing. Each keeps its
/// mode, and symbolic links are followed. Signals wait, so that none leaves a temporary file
/// behind.
class Saving {
 public:
  Saving();
  Saving(const Saving&) = delete;
  ~Saving();

  /// Writes the bytes beside the file; to a device or a pipe, at once. Throws SaveError.
  void prepare(const OutputFile& file);
  /// Throws SaveError.
  void commit();

 private:
  struct Replacement {
    std::string temporary;
    std::string target;
  };

  void write(const OutputFile& file);
  void write_beside(const OutputFile& file, const struct stat* old);

  sigset_t blocked_before_{};
  std::vector<Replacement> pending_;
};

/// Whether both paths lead to one existing file.
bool is_same_file(const std::string& a, const std::string& b);

}  // namespace ainfc::cli
