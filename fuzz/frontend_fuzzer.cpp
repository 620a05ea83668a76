// Decoding, compiling, formatting and instrumenting.

#include "frontend/print/format.hpp"
#include "frontend/print/instrument.hpp"
#include "fuzz/support.hpp"

namespace ainfc::fuzz {
namespace {

/// Only visible ASCII is left, since some other characters count as spaces.
std::string without_spaces(std::string text) {
  std::erase_if(text, [](char each) { return static_cast<signed char>(each) <= ' '; });
  return text;
}

void check_encoding(std::string_view bytes) {
  const frontend::DecodedText decoded = frontend::decode(bytes);
  if (decoded.is_binary) return;
  const frontend::DecodedText again = frontend::decode(frontend::encode(decoded.text, decoded));
  require(again.text == decoded.text && again.line_ends == decoded.line_ends,
          "encoding undoes decoding");
}

void check_format(std::string_view bytes, bool compiles) {
  const frontend::Formatted once = frontend::format("model.ainf", bytes);
  require(once.text || !compiles, "what compiles can be formatted");
  if (!once.text) return;
  require(without_spaces(*once.text) == without_spaces(once.source.text),
          "formatting keeps the text");
  require(frontend::format("model.ainf", *once.text).text == once.text,
          "formatting is idempotent\n" + *once.text);
  if (compiles) require_compiles(*once.text);
}

void check_instrument(const frontend::Compilation& compiled, bool guards) {
  try {
    require_compiles(frontend::instrument(compiled, {guards}).text);
  } catch (const frontend::Unwritable& refusal) {
    require(refusal.diagnostic.line > 0, "a refusal has a place");
  }
}

void check_model(std::string_view bytes) {
  check_encoding(bytes);
  const auto mode = static_cast<frontend::Preemption>(bytes.size() % 3);
  const frontend::Compilation compiled = compile(bytes, {.preempt = mode});
  check_format(bytes, compiled.program.has_value());
  if (compiled.program) check_instrument(compiled, bytes.size() % 2 == 0);
}

}  // namespace
}  // namespace ainfc::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  ainfc::fuzz::check_model(ainfc::fuzz::as_text(data, size));
  return 0;
}
