#pragma once

#include <string>
#include <string_view>

#include "frontend/print/draft.hpp"

namespace ainfc::frontend {

/// Lays new statements out like the text around them.
class Layout {
 public:
  explicit Layout(const Draft& draft);

  /// What goes between statements in the place of `span`: a line break with its indentation if it
  /// starts a line, or else a space.
  std::string separator(const ir::Span& span) const;
  /// A line break with the indentation of the line on which `span` starts.
  std::string line_break(const ir::Span& span) const;
  std::string deeper(const std::string& separator) const;
  /// `text` with all lines but the first indented once more.
  std::string indented(std::string_view text) const;
  std::string join(const Lines& lines, const std::string& separator) const;

 private:
  std::string_view source_;
  std::string step_ = "  ";
};

}  // namespace ainfc::frontend
