#include "cli/reports/statement.hpp"

#include <algorithm>

#include "engine/replay/trace.hpp"

namespace ainfc::cli {
namespace {

std::size_t after_comment(std::string_view line, std::size_t at) {
  return std::min(line.find("*/", at + 2), line.size() - 2) + 2;
}

/// The first place from `at` on that is neither white space nor in a comment.
std::size_t next_code(std::string_view line, std::size_t at) {
  while (true) {
    at = std::min(line.find_first_not_of(" \t\n", at), line.size());
    if (!line.substr(at).starts_with("/*")) return at;
    at = after_comment(line, at);
  }
}

/// Where the statement that starts at `at` ends: after its `;`, or before a brace or a comment.
std::size_t statement_end(std::string_view line, std::size_t at) {
  int depth = 0;
  bool is_quoted = false;
  char previous = ' ';
  for (; at < line.size(); ++at) {
    const char c = line[at];
    if (is_quoted || c == '"') {
      if (c == '\\') ++at;
      if (c == '"') is_quoted = !is_quoted;
    } else if (line.substr(at).starts_with("/*")) {
      at = after_comment(line, at) - 1;
      continue;
    } else if (line.substr(at).starts_with("//")) {
      break;
    } else if (c == '(' || (c == '{' && (depth > 0 || previous == '='))) {
      ++depth;
    } else if (depth > 0 && (c == ')' || c == '}')) {
      --depth;
    } else if (depth == 0 && (c == ';' || c == '{' || c == '}')) {
      return c == ';' ? at + 1 : at;
    }
    if (c != ' ') previous = c;
  }
  return std::min(at, line.size());
}

/// Whether a statement goes on past the line end at `at`, going by the operator next to it.
bool is_continued(std::string_view source, std::size_t at) {
  const std::string_view before = source.substr(0, at);
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  const std::size_t last = line.find_last_not_of(" \t");
  const std::size_t next = source.find_first_not_of(" \t", at + 1);
  if (last == std::string_view::npos || next == std::string_view::npos) return false;
  if (line.find("//") != std::string_view::npos) return false;
  return std::string_view(",(=+-*&|?:").find(line[last]) != std::string_view::npos ||
         std::string_view("&|?:").find(source[next]) != std::string_view::npos;
}

/// The line that holds `at`, with the lines that it continues and that continue it. Of a huge one,
/// only the part from `at` on is taken.
std::string_view joined_line(std::string_view source, std::size_t at) {
  constexpr std::size_t kReach = 400;
  const auto is_break = [&](std::size_t i) {
    return source[i] == '\n' && !is_continued(source, i);
  };
  std::size_t begin = at;
  while (begin > 0 && !is_break(begin - 1) && at - begin < kReach) --begin;
  if (at - begin == kReach) begin = at;
  std::size_t end = at;
  while (end < source.size() && !is_break(end) && end - at < kReach) ++end;
  return source.substr(begin, end - begin);
}

}  // namespace

Statement statement_at(const ir::Program& program, const ir::Span& span) {
  const std::string_view source = program.files[span.file].text;
  const std::string_view line = joined_line(source, span.begin);
  const auto start = static_cast<std::size_t>(line.data() - source.data());
  const std::size_t inside = span.begin - start;
  std::size_t begin = 0;
  std::size_t end = statement_end(line, 0);
  while (end <= inside && end < line.size()) {
    begin = end > begin && line[end - 1] == ';' ? end : end + 1;
    end = statement_end(line, begin);
  }
  begin = std::min(next_code(line, begin), inside);
  const auto lines_above = std::ranges::count(line.substr(begin, inside - begin), '\n');
  Statement statement{{span.file, static_cast<std::uint32_t>(start + begin),
                       static_cast<std::uint32_t>(start + end),
                       span.line - static_cast<std::uint32_t>(lines_above)}};
  statement.text = replay::excerpt(program, statement.span);
  if (statement.text.ends_with(' ')) statement.text.pop_back();
  return statement;
}

}  // namespace ainfc::cli
