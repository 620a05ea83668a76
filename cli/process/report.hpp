#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace ainfc::cli {

enum class ExitCode : std::uint8_t { Success = 0, Violation = 1, Error = 2, Inconclusive = 3 };

/// The code for several files: the first of 2, 1, 3, 0 that occurs.
inline ExitCode worse_of(ExitCode a, ExitCode b) {
  for (const ExitCode code : {ExitCode::Error, ExitCode::Violation, ExitCode::Inconclusive}) {
    if (a == code || b == code) return code;
  }
  return ExitCode::Success;
}

struct OutputFile {
  std::string path;
  std::string bytes;
  /// If it is the model's own file: what was read from that. Later edits must not be overwritten.
  std::string original;
};

/// All that a command has to say about one file. If one of the files cannot be written, an
/// error takes the report's place; if the report cannot, the files stay as they were.
struct Report {
  ExitCode exit = ExitCode::Success;
  std::string out;
  std::string err;
  std::vector<OutputFile> files;
  std::string afterword;  ///< For standard error, after `out`; `err` comes before it.
};

}  // namespace ainfc::cli
