#pragma once

#include <string>
#include <vector>

#include "driver/edits/edit.hpp"
#include "frontend/rewrite/source_text.hpp"

namespace ainfc::edits {

/// The user's model with some edits, and where each byte of it comes from.
class Variant {
 public:
  explicit Variant(std::string original);

  /// `changes` are in order. Nothing if they overlap.
  std::optional<Variant> with(const std::vector<rewrite::Edit>& changes,
                              const std::vector<Edit>& edits) const;

  const std::string& text() const { return text_; }
  const std::vector<Edit>& edits() const { return edits_; }
  /// Whether an edit has added it, rather than kept or changed it.
  bool is_new(const ir::Span& span) const {
    return span.file == ir::kMainFile && piece_at(span.begin).is_new;
  }
  /// Where it begins in the user's file.
  ir::Span original(const ir::Span& span) const;

 private:
  /// It lasts until the next one begins.
  struct Piece {
    std::uint32_t begin = 0;
    std::uint32_t origin = 0;
    bool is_copy = true;
    bool is_new = false;
  };

  const Piece& piece_at(std::uint32_t offset) const;
  std::uint32_t origin_of(std::uint32_t offset) const;
  void copy(const Variant& from, std::uint32_t begin, std::uint32_t end);

  std::shared_ptr<const std::string> original_;
  std::string text_;
  std::vector<Piece> pieces_;
  std::vector<Edit> edits_;
};

}  // namespace ainfc::edits
