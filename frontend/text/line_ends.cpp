#include "frontend/text/line_ends.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>

namespace ainfc::frontend {
namespace {

constexpr std::array<std::string_view, 3> kLineEnds = {"\n", "\r\n", "\r"};

/// Calls `visit` on each line that has an end, and returns the rest.
template <class Visit>
std::string_view for_each_ended_line(std::string_view text, Visit visit) {
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
    visit(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  return text;
}

LineEnd most_common(const std::vector<LineEnd>& ends) {
  return std::ranges::max({LineEnd::Lf, LineEnd::CrLf, LineEnd::Cr}, {},
                          [&](LineEnd end) { return std::ranges::count(ends, end); });
}

}  // namespace

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
    text.remove_prefix(lines.back().size());
  }
  return lines;
}

void split_line_ends(std::string_view text, DecodedText& result) {
  result.text.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r' && text[i] != '\n') {
      result.text += text[i];
      continue;
    }
    const bool is_pair = text.substr(i, 2) == "\r\n";
    result.line_ends.push_back(is_pair           ? LineEnd::CrLf
                               : text[i] == '\r' ? LineEnd::Cr
                                                 : LineEnd::Lf);
    result.text += '\n';
    if (is_pair) ++i;
  }
}

std::string restore_line_ends(std::string_view text, const DecodedText& original) {
  const LineEnd usual = most_common(original.line_ends);
  std::unordered_map<std::string_view, std::vector<LineEnd>> ends;
  std::size_t index = 0;
  for_each_ended_line(original.text, [&](std::string_view line) {
    if (index < original.line_ends.size()) ends[line].push_back(original.line_ends[index++]);
  });
  for (auto& [line, known] : ends) std::ranges::reverse(known);
  std::string result;
  const std::string_view rest = for_each_ended_line(text, [&](std::string_view line) {
    std::vector<LineEnd>& known = ends[line];
    LineEnd end = known.empty() ? usual : known.back();
    if (!known.empty()) known.pop_back();
    // A lone CR and an empty line's LF would read as one line end.
    if (line.empty() && result.ends_with('\r') && end == LineEnd::Lf) end = LineEnd::Cr;
    result.append(line).append(kLineEnds[static_cast<std::size_t>(end)]);
  });
  return result.append(rest);
}

}  // namespace ainfc::frontend
