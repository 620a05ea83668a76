// Adding blocks around statements that the input picks.

#include <random>

#include "frontend/rewrite/add_blocks.hpp"
#include "fuzz/support.hpp"

namespace ainfc::fuzz {
namespace {

std::vector<rewrite::Stretch> pick_stretches(const frontend::ast::File& file,
                                             std::minstd_rand& random) {
  std::vector<rewrite::Stretch> stretches;
  for (std::size_t count = 1 + random() % 4; count > 0; --count) {
    const std::size_t first = random() % file.tokens.size();
    const std::size_t last = std::min(first + random() % 24, file.tokens.size() - 1);
    ir::Span span = file.tokens[first].span;
    span.end = file.tokens[last].span.end;
    if (const auto stretch = rewrite::stretch_around(file, span)) stretches.push_back(*stretch);
  }
  return stretches;
}

void check_blocks(std::string_view bytes) {
  const frontend::Compilation compiled = compile(bytes);
  if (!compiled.program) return;
  std::minstd_rand random(std::hash<std::string_view>()(bytes));
  const rewrite::SourceText source(compiled);
  const rewrite::Layout layout = rewrite::layout_of(source, pick_stretches(*compiled.ast, random));
  require_compiles(rewrite::add_blocks(source, layout, static_cast<ir::Atomicity>(random() % 2)));
}

}  // namespace
}  // namespace ainfc::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  ainfc::fuzz::check_blocks(ainfc::fuzz::as_text(data, size));
  return 0;
}
