#include "frontend/rewrite/source_text.hpp"

#include <algorithm>

namespace ainfc::rewrite {
namespace {

constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

bool is_comment(const ast::Token& token) { return token.kind == ast::TokenKind::Comment; }

}  // namespace

std::string SourceText::edited(std::uint32_t begin, std::uint32_t end,
                               std::vector<Edit> edits) const {
  std::ranges::stable_sort(edits, {}, &Edit::begin);
  std::string result;
  for (const Edit& edit : edits) {
    result.append(between(begin, edit.begin)).append(edit.text);
    begin = edit.end;
  }
  return result.append(between(begin, end));
}

std::span<const ast::Token> SourceText::tokens_between(std::uint32_t begin,
                                                       std::uint32_t end) const {
  const auto start = [](const ast::Token& token) { return token.span.begin; };
  return {std::ranges::lower_bound(file_.tokens, begin, {}, start),
          std::ranges::lower_bound(file_.tokens, end, {}, start)};
}

bool SourceText::has_comment(std::uint32_t begin, std::uint32_t end) const {
  return std::ranges::any_of(tokens_between(begin, end), is_comment);
}

bool SourceText::mentions(std::string_view name, std::uint32_t begin, std::uint32_t end) const {
  bool is_field = false;
  for (const ast::Token& token : tokens_between(begin, end)) {
    const std::string_view spelling = of(token.span);
    if (spelling == name && !is_field) return true;
    is_field = spelling == "." || spelling == "->";
  }
  return false;
}

std::uint32_t SourceText::line_start(std::uint32_t offset) const {
  const std::size_t line_end = text_.substr(0, offset).rfind('\n');
  return line_end == std::string_view::npos ? 0 : static_cast<std::uint32_t>(line_end) + 1;
}

std::string_view SourceText::indentation(std::uint32_t offset) const {
  const std::string_view line = text_.substr(line_start(offset));
  std::size_t length = 0;
  while (length < line.size()) {
    if (line.substr(length).starts_with(kNoBreakSpace)) {
      length += kNoBreakSpace.size();
    } else if (line[length] == ' ' || line[length] == '\t') {
      ++length;
    } else {
      break;
    }
  }
  return line.substr(0, length);
}

bool SourceText::starts_line(std::uint32_t offset) const {
  return line_start(offset) + indentation(offset).size() == offset;
}

std::optional<std::uint32_t> SourceText::end_of_line_after(std::uint32_t offset) const {
  const auto line_end = [&] {
    return static_cast<std::uint32_t>(std::min(text_.find('\n', offset), text_.size()));
  };
  for (const ast::Token& token : tokens_between(offset, size())) {
    if (token.span.begin > line_end()) break;
    if (!is_comment(token)) return std::nullopt;
    offset = token.span.end;
  }
  return line_end();
}

}  // namespace ainfc::rewrite
