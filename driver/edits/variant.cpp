#include "driver/edits/variant.hpp"

#include <algorithm>

namespace ainfc::edits {

Variant::Variant(std::string original)
    : original_(std::make_shared<std::string>(std::move(original))),
      text_(*original_),
      pieces_(1) {}

const Variant::Piece& Variant::piece_at(std::uint32_t offset) const {
  return *std::prev(std::ranges::upper_bound(pieces_, offset, {}, &Piece::begin));
}

std::uint32_t Variant::origin_of(std::uint32_t offset) const {
  const Piece& piece = piece_at(offset);
  return piece.origin + (piece.is_copy ? offset - piece.begin : 0);
}

void Variant::copy(const Variant& from, std::uint32_t begin, std::uint32_t end) {
  const auto start = static_cast<std::uint32_t>(text_.size());
  for (const Piece& piece : from.pieces_) {
    const std::uint32_t at = std::max(piece.begin, begin);
    if (at < end && &from.piece_at(at) == &piece)
      pieces_.push_back({start + at - begin, from.origin_of(at), piece.is_copy, piece.is_new});
  }
  text_.append(from.text_, begin, end - begin);
}

std::optional<Variant> Variant::with(const std::vector<rewrite::Edit>& changes,
                                     const std::vector<Edit>& edits) const {
  Variant next = *this;
  next.text_.clear();
  next.pieces_.clear();
  next.edits_.insert(next.edits_.end(), edits.begin(), edits.end());
  std::uint32_t position = 0;
  for (const rewrite::Edit& change : changes) {
    if (change.begin < position) return std::nullopt;
    next.copy(*this, position, change.begin);
    const bool is_new = change.begin == change.end || piece_at(change.begin).is_new;
    next.pieces_.push_back(
        {static_cast<std::uint32_t>(next.text_.size()), origin_of(change.begin), false, is_new});
    next.text_ += change.text;
    position = change.end;
  }
  next.copy(*this, position, static_cast<std::uint32_t>(text_.size()));
  return next;
}

ir::Span Variant::original(const ir::Span& span) const {
  if (span.file != ir::kMainFile) return span;
  const std::uint32_t begin = origin_of(span.begin);
  const std::string_view before = std::string_view(*original_).substr(0, begin);
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  const auto starts_character = [](char byte) { return (byte & 0xC0) != 0x80; };
  return {ir::kMainFile, begin,
          span.end > span.begin ? std::max(begin, origin_of(span.end - 1) + 1) : begin,
          static_cast<std::uint32_t>(std::ranges::count(before, '\n') + 1),
          static_cast<std::uint32_t>(std::ranges::count_if(line, starts_character) + 1)};
}

}  // namespace ainfc::edits
