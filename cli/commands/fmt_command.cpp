#include <algorithm>

#include "cli/process/batch.hpp"
#include "cli/process/output.hpp"
#include "cli/reports/no_result.hpp"
#include "frontend/print/format.hpp"

namespace ainfc::cli {
namespace {

class FmtCommand : public Command {
 public:
  CommandInfo info() const override {
    return {.name = "fmt",
            .summary = "Lay a model out in the standard style",
            .description =
                "Only white space changes. Comments, the encoding and the line ends stay.\n\n"
                "Exit status: 0 done, 1 --check found a file to change, 2 error.\n",
            .takes_many_files = true};
  }

  Options options() override {
    return {flag("check", "Name the files that would change; change none.", only_check_),
            flag("in-place,i", "Replace each file instead of printing it.", in_place_)};
  }

  ExitCode run(const std::vector<std::string>& files) override {
    if (only_check_ && in_place_) throw UsageError("use either `--check` or `--in-place`");
    if (in_place_ && std::ranges::count(files, "-") > 0) {
      throw UsageError("`--in-place` needs a file, not standard input");
    }
    return work_on_files(info(), {}, files, [&](const Input& input, engine::Budget& /*budget*/) {
      return format_file(input);
    });
  }

 private:
  Report format_file(const Input& input) const {
    const frontend::Formatted formatted = frontend::format(input.name, input.bytes);
    if (!formatted.text) return NoResult{info()}.bad_model(input.path, formatted.diagnostics);
    if (!only_check_ && !in_place_)
      return {.out = model_for_output(*formatted.text, formatted.source)};
    if (*formatted.text == formatted.source.text) return {};
    if (in_place_)
      return {.files = {
                  {input.path, frontend::encode(*formatted.text, formatted.source), input.bytes}}};
    return {ExitCode::Violation, Text(Stream::Out).add(input.name).line(": not formatted").str()};
  }

  bool only_check_ = false;
  bool in_place_ = false;
};

}  // namespace

std::unique_ptr<Command> make_fmt_command() { return std::make_unique<FmtCommand>(); }

}  // namespace ainfc::cli
