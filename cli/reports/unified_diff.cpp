#include "cli/reports/unified_diff.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <vector>

#include "frontend/text/line_ends.hpp"

namespace ainfc::cli {
namespace {

constexpr std::size_t kDiffContext = 3;

/// The fewest lines to skip on the two sides so that they agree again, or both end. A repair only
/// makes local changes, for which this is as good as a longest common subsequence.
std::pair<std::size_t, std::size_t> lines_to_skip(std::span<const std::string_view> before,
                                                  std::span<const std::string_view> after) {
  for (std::size_t total = 1; total < before.size() + after.size(); ++total) {
    for (std::size_t removed = 0; removed <= total && removed < before.size(); ++removed) {
      const std::size_t added = total - removed;
      if (added < after.size() && before[removed] == after[added]) return {removed, added};
    }
  }
  return {before.size(), after.size()};
}

std::vector<MarkedLine> marked_lines(std::span<const std::string_view> before,
                                     std::span<const std::string_view> after) {
  std::vector<MarkedLine> lines;
  while (!before.empty() || !after.empty()) {
    std::pair<std::size_t, std::size_t> skip{1, 1};
    if (!before.empty() && !after.empty() && before.front() == after.front()) {
      lines.push_back({' ', before.front()});
    } else {
      skip = lines_to_skip(before, after);
      for (const std::string_view line : before.first(skip.first)) lines.push_back({'-', line});
      for (const std::string_view line : after.first(skip.second)) lines.push_back({'+', line});
    }
    before = before.subspan(skip.first);
    after = after.subspan(skip.second);
  }
  return lines;
}

/// Where the hunk lies on the side that lacks the lines marked `absent`.
std::string hunk_range(std::span<const MarkedLine> lines, std::size_t begin, std::size_t end,
                       char absent) {
  const auto count = [&](std::span<const MarkedLine> part) {
    return part.size() - std::ranges::count(part, absent, &MarkedLine::mark);
  };
  const std::size_t length = count(lines.subspan(begin, end - begin));
  return fmt::format("{},{}", count(lines.first(begin)) + (length > 0 ? 1 : 0), length);
}

std::string hunk(std::span<const MarkedLine> lines, std::size_t begin, std::size_t end) {
  std::string text = fmt::format("@@ -{} +{} @@\n", hunk_range(lines, begin, end, '+'),
                                 hunk_range(lines, begin, end, '-'));
  for (const MarkedLine& line : lines.subspan(begin, end - begin)) {
    text.append(1, line.mark).append(line.text);
    if (!line.text.ends_with('\n')) text += "\n\\ No newline at end of file\n";
  }
  return text;
}

/// A tab tells `patch` where a name with spaces ends. Odder names are quoted as in C.
std::string header_name(std::string_view path) {
  std::string escaped;
  for (const char c : path) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_plain = byte >= ' ' && c != '"' && c != '\\';
    escaped += is_plain ? std::string(1, c) : fmt::format("\\{:03o}", byte);
  }
  if (escaped != path || path.starts_with(' ') || path.ends_with(' ')) return '"' + escaped + '"';
  return path.find(' ') == std::string_view::npos ? escaped : escaped + '\t';
}

}  // namespace

std::vector<MarkedLine> line_diff(std::string_view before, std::string_view after) {
  return marked_lines(frontend::lines_of(before), frontend::lines_of(after));
}

std::string unified_diff(std::string_view path, std::string_view before, std::string_view after) {
  if (before == after) return {};
  const std::vector<MarkedLine> lines = line_diff(before, after);
  std::string diff = fmt::format("--- {0}\n+++ {0}\n", header_name(path));
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines[i].mark == ' ') continue;
    const std::size_t begin = i - std::min(i, kDiffContext);
    for (std::size_t next = i; next < lines.size() && next <= i + 2 * kDiffContext + 1; ++next) {
      if (lines[next].mark != ' ') i = next;
    }
    diff += hunk(lines, begin, std::min(i + 1 + kDiffContext, lines.size()));
  }
  return diff;
}

}  // namespace ainfc::cli
