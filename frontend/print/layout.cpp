#include "frontend/print/layout.hpp"

namespace ainfc::frontend {

Layout::Layout(const Draft& draft) : source_(draft.source()) {
  for (const auto& function : draft.file().functions) {
    if (!function->body || function->body->children.empty()) continue;
    const std::string first = separator(function->body->children[0]->span);
    if (first.size() < 2) continue;
    step_ = first.substr(1);
    return;
  }
}

std::string Layout::separator(const ir::Span& span) const {
  const std::size_t before = source_.substr(0, span.begin).find_last_not_of(" \t");
  return before == std::string_view::npos || source_[before] == '\n' ? line_break(span) : " ";
}

std::string Layout::line_break(const ir::Span& span) const {
  const std::string_view line = source_.substr(source_.substr(0, span.begin).rfind('\n') + 1);
  return '\n' + std::string(line.substr(0, line.find_first_not_of(" \t")));
}

std::string Layout::deeper(const std::string& separator) const {
  return separator == " " ? separator : separator + step_;
}

std::string Layout::indented(std::string_view text) const {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    result += text[i];
    if (text[i] == '\n' && text.substr(i + 1, 1) != "\n") result += step_;
  }
  return result;
}

std::string Layout::join(const Lines& lines, const std::string& separator) const {
  std::string text;
  for (const std::string& line : lines) {
    const std::size_t depth = line.find_first_not_of('\t');
    std::string gap = separator;
    for (std::size_t i = 0; i < depth; ++i) gap = deeper(gap);
    if (!text.empty()) text += gap;
    text += line.substr(depth);
  }
  return text;
}

}  // namespace ainfc::frontend
