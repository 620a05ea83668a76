#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "cli/process/report.hpp"
#include "frontend/text/encoding.hpp"

namespace ainfc::cli {

struct OutputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// False on failure, with `errno` set.
bool write_all(int descriptor, std::string_view bytes);

/// Throws OutputError, as for a closed pipe.
void write_out(std::string_view bytes);
void write_err(std::string_view bytes);

/// Writes the text of a report, not its files, and gives its exit code.
ExitCode deliver(const Report& report);

/// A model's text for standard output: as the original was saved, unless a terminal will show it.
std::string model_for_output(std::string_view text, const frontend::DecodedText& original);

}  // namespace ainfc::cli
