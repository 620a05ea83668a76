#include "ir/source.hpp"

#include <cctype>

namespace ainfc::ir {

bool mentions(std::string_view text, std::string_view name) {
  const auto joins = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
  };
  for (auto at = text.find(name); at != std::string_view::npos; at = text.find(name, at + 1)) {
    const std::string_view before = text.substr(0, at);
    const std::size_t end = at + name.size();
    const bool is_field = before.ends_with('.') || before.ends_with("->");
    const bool is_word =
        (at == 0 || !joins(text[at - 1])) && (end == text.size() || !joins(text[end]));
    if (is_word && !is_field) return true;
  }
  return false;
}

}  // namespace ainfc::ir
