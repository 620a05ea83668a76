#include "frontend/diagnostics/suggest.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "frontend/load/stdlib.hpp"
#include "frontend/syntax/parse.hpp"

namespace ainfc::frontend {
namespace {

constexpr std::size_t kLongestWord = 64;

/// Edits between two words, where case is free and swapping neighbours is one edit.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(a[i - 1])) ==
           std::tolower(static_cast<unsigned char>(b[j - 1]));
  };
  std::vector<std::size_t> table((a.size() + 1) * (b.size() + 1));
  const auto cost = [&](std::size_t i, std::size_t j) -> std::size_t& {
    return table[i * (b.size() + 1) + j];
  };
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      cost(i, j) = i == 0 || j == 0 ? i + j
                                    : std::min({cost(i - 1, j) + 1, cost(i, j - 1) + 1,
                                                cost(i - 1, j - 1) + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
        cost(i, j) = std::min(cost(i, j), cost(i - 2, j - 2) + 1);
      }
    }
  }
  return table.back();
}

bool offers(const StdlibModule& module, std::string_view name) {
  if (module.text.find(name) == std::string_view::npos) return false;
  const auto tree = parse(module.text, ir::kMainFile);
  return std::ranges::any_of(
             tree->definitions,
             [&](const auto& type) { return type->name == name && !type->is_static; }) ||
         std::ranges::any_of(tree->functions, [&](const auto& function) {
           return function->name == name && !function->result.specifier->is_static;
         });
}

}  // namespace

std::string did_you_mean(std::string_view word, const std::vector<std::string_view>& candidates) {
  std::pair<std::size_t, std::string_view> best{word.size() / 3 + 1, ""};
  for (const std::string_view candidate : candidates) {
    if (candidate == word || std::max(candidate.size(), word.size()) > kLongestWord) continue;
    best = std::min(best, {edit_distance(word, candidate), candidate});
  }
  return best.second.empty() ? "" : fmt::format("did you mean `{}`?", best.second);
}

std::string import_advice(std::string_view name) {
  for (const StdlibModule& module : stdlib_modules()) {
    if (offers(module, name))
      return fmt::format("add `import {};` at the top of the file", module.name);
  }
  return {};
}

}  // namespace ainfc::frontend
