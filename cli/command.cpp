#include "cli/command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace ainfc::cli {

Options joined(std::initializer_list<Options> groups) {
  Options all;
  for (const Options& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

Option flag(std::string_view name, std::string_view help, bool& target, bool value) {
  return {name, {}, help, [&target, value](const std::string& /*none*/) { target = value; }};
}

std::uint64_t whole_number(const std::string& text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t number = 0;
  const char* const last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, number);
  if (error != std::errc() || end != last || number < least || number > most) {
    throw UsageError(fmt::format("a whole number from {} to {}", least, most));
  }
  return number;
}

std::size_t index_of_word(const std::string& text, std::initializer_list<std::string_view> words) {
  const auto* const found = std::ranges::find(words, text);
  if (found != words.end()) return static_cast<std::size_t>(found - words.begin());
  std::string list;
  for (const std::string_view& word : words) {
    const bool is_last = &word == words.end() - 1;
    list += fmt::format("{}{}", list.empty() ? "" : is_last ? " or " : ", ", word);
  }
  throw UsageError(list);
}

}  // namespace ainfc::cli
