#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/compile.hpp"

namespace ainfc::rewrite {

namespace ast = frontend::ast;

/// Replaces the bytes from `begin` up to `end`.
struct Edit {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  std::string text;
};

/// The main file of a compiled model, as text, tokens and lines.
class SourceText {
 public:
  /// `compilation` must have a program, and outlive this.
  explicit SourceText(const frontend::Compilation& compilation)
      : text_(compilation.source.text), file_(*compilation.ast), program_(*compilation.program) {}

  const ast::File& file() const { return file_; }
  const ir::Program& program() const { return program_; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(text_.size()); }

  std::string_view between(std::uint32_t begin, std::uint32_t end) const {
    return text_.substr(begin, end - begin);
  }
  std::string_view of(const ir::Span& span) const { return between(span.begin, span.end); }
  /// The text from `begin` up to `end`, with edits that lie in it and do not overlap.
  std::string edited(std::uint32_t begin, std::uint32_t end, std::vector<Edit> edits) const;

  std::span<const ast::Token> tokens_between(std::uint32_t begin, std::uint32_t end) const;
  bool has_comment(std::uint32_t begin, std::uint32_t end) const;
  /// Whether `name` occurs other than as a field.
  bool mentions(std::string_view name, std::uint32_t begin, std::uint32_t end) const;

  std::uint32_t line_start(std::uint32_t offset) const;
  /// The white space that opens the line of `offset`.
  std::string_view indentation(std::uint32_t offset) const;
  bool starts_line(std::uint32_t offset) const;
  /// The end of the line, if only comments lie between `offset` and there.
  std::optional<std::uint32_t> end_of_line_after(std::uint32_t offset) const;

 private:
  std::string_view text_;
  const ast::File& file_;
  const ir::Program& program_;
};

}  // namespace ainfc::rewrite
