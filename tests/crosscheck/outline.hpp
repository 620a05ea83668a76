#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/dice.hpp"

namespace ainfc::crosscheck {

enum class Layout : std::uint8_t { Plain, OneLine, Unbraced, BraceBelow, Commented, CommentAbove };

/// A simple statement, or a block with what leads up to it. An `else` is an item of its own.
struct Item {
  std::string head;
  bool is_block = false;
  std::vector<Item> body;
  std::string tail;  ///< The `while (...);` of a `do`.
  Layout layout = Layout::Plain;
};

/// A model, with just enough structure to lay it out and to take it apart.
using Outline = std::vector<Item>;

/// Each line of `text` holds one simple statement, or opens or closes one block.
Outline parse_outline(std::string_view text);
void vary_layout(Outline& outline, engine::Dice& dice);
std::string to_text(const Outline& outline);

/// Drops and unwraps items for as long as the result `still_fails`.
Outline shrink(Outline outline, const std::function<bool(const Outline&)>& still_fails);

}  // namespace ainfc::crosscheck
