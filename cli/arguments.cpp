#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <sstream>

namespace ainfc::cli {
namespace {

namespace po = boost::program_options;

std::string long_name(const Option& option) {
  return std::string(option.name.substr(0, option.name.find(',')));
}

po::options_description declare_options(const Options& options) {
  po::options_description description;
  for (const Option& option : options) {
    const std::string name(option.name);
    if (option.value.empty()) {
      description.add_options()(name.c_str(), "");
    } else {
      description.add_options()(name.c_str(), po::value<std::string>());
    }
  }
  return description;
}

std::string unknown_option_message(const std::string& typed, const Options& options) {
  const std::string word = typed.substr(0, typed.find('='));
  const std::string stem = word.substr(std::min(word.find_first_not_of('-'), word.size()));
  const auto similar = std::ranges::find_if(options, [&](const Option& option) {
    const std::string name = long_name(option);
    return stem.size() > 1 && (name.starts_with(stem) || stem.starts_with(name));
  });
  if (similar == options.end()) return fmt::format("unknown option `{}`", word);
  return fmt::format("unknown option `{}`; did you mean `--{}`?", word, long_name(*similar));
}

std::vector<po::option> split_arguments(const std::vector<std::string>& arguments,
                                        const Options& options) {
  // An abbreviation that works today would break when an option is added.
  constexpr int kStyle =
      po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
  const po::options_description description = declare_options(options);
  try {
    return po::command_line_parser(arguments).options(description).style(kStyle).run().options;
  } catch (const po::unknown_option& error) {
    throw UsageError(unknown_option_message(error.get_option_name(), options));
  } catch (const po::error& error) {
    throw UsageError(error.what());
  }
}

/// Boost would take the next option for the value, and `-o -j1` would write a file.
void require_value(const po::option& given, const Option& option) {
  if (given.original_tokens.size() < 2) return;
  const std::string& value = given.original_tokens.back();
  const bool is_like_option = option.value == "FILE" && value.size() > 1 && value.starts_with('-');
  if (!is_like_option && !value.starts_with("--")) return;
  throw UsageError(fmt::format(
      "`{}` needs a value{}", given.original_tokens.front(),
      is_like_option ? fmt::format("; for a file named `{0}`, write `./{0}`", value) : ""));
}

void apply_option(const Option& option, const std::string& value) {
  try {
    option.apply(value);
  } catch (const UsageError& expected) {
    throw UsageError(
        fmt::format("`--{}` expects {}, not `{}`", long_name(option), expected.what(), value));
  }
}

std::string synopsis_of(const Option& option) {
  const std::size_t comma = option.name.find(',');
  const std::string letter =
      comma == std::string_view::npos ? "" : fmt::format("-{}, ", option.name.substr(comma + 1));
  return fmt::format("  {}--{}{}{}", letter, long_name(option), option.value.empty() ? "" : "=",
                     option.value);
}

}  // namespace

std::vector<std::string> parse_arguments(const std::vector<std::string>& arguments,
                                         const Options& options) {
  std::vector<std::string> operands;
  for (const po::option& given : split_arguments(arguments, options)) {
    const std::string value = given.value.empty() ? "" : given.value.front();
    const auto option = std::ranges::find(options, given.string_key, long_name);
    if (option != options.end()) {
      require_value(given, *option);
      apply_option(*option, value);
    } else if (given.original_tokens.front() == value) {
      operands.push_back(value);
    } else {
      throw UsageError(unknown_option_message(given.original_tokens.front(), options));
    }
  }
  return operands;
}

std::string describe_options(const Options& options) {
  constexpr std::size_t kHelpColumn = 27;
  constexpr std::size_t kHelpWidth = 80;
  Text table(Stream::Out);
  for (const Option& option : options) {
    table.add(synopsis_of(option), Tone::Strong);
    if (table.column() >= kHelpColumn) table.line();
    std::istringstream words{std::string(option.help)};
    for (std::string word; words >> word;) {
      if (table.column() + word.size() >= kHelpWidth) table.line();
      table.pad_to(kHelpColumn).add(" " + word);
    }
    table.line();
  }
  return table.str();
}

}  // namespace ainfc::cli
