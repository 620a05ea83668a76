#include "frontend/syntax/parse.hpp"

#include <fmt/core.h>

#include <mutex>

#include "frontend/diagnostics/limits.hpp"
#include "frontend/syntax/builder.hpp"
#include "frontend/syntax/mistakes.hpp"

namespace ainfc::frontend {
namespace {

/// Stops at the first mistake: what ANTLR's recovery finds after it is mostly noise.
class StopAtFirstError : public antlr4::DefaultErrorStrategy {
 public:
  explicit StopAtFirstError(const ScannedFile& file) : file_(file) {}

  void sync(antlr4::Parser* /*parser*/) override {}

  antlr4::Token* recoverInline(antlr4::Parser* parser) override {
    fail(parser->getCurrentToken(), expected_by(*parser));
  }

  void reportError(antlr4::Parser* parser, const antlr4::RecognitionException& error) override {
    const antlr4::Token* found = error.getOffendingToken();
    // Only a statement that starts with a name makes the parser look ahead.
    if (found != parser->getCurrentToken()) fail(found, {Grammar::SEMICOLON});
    fail(found, expected_by(*parser));
  }

 private:
  static std::set<std::size_t> expected_by(antlr4::Parser& parser) {
    const std::vector<ssize_t> types = parser.getExpectedTokens().toList();
    return {types.begin(), types.end()};
  }

  [[noreturn]] void fail(const antlr4::Token* found, const std::set<std::size_t>& expected) const {
    throw syntax_error(file_, found->getTokenIndex(), expected);
  }

  const ScannedFile& file_;
};

/// Refuses deep nesting before it overflows the stack.
class NestingGuard : public antlr4::tree::ParseTreeListener {
 public:
  explicit NestingGuard(const ScannedFile& file) : file_(file) {}

  void enterEveryRule(antlr4::ParserRuleContext* rule) override {
    if (can_nest(rule->getRuleIndex()) && ++depth_ > limits::kNesting) {
      throw ModelError(file_[rule->start].span,
                       fmt::format("this is nested more than {} levels deep", limits::kNesting),
                       "move the inner part into a function or a variable");
    }
  }

  void exitEveryRule(antlr4::ParserRuleContext* rule) override {
    if (can_nest(rule->getRuleIndex())) --depth_;
  }

  void visitTerminal(antlr4::tree::TerminalNode* /*node*/) override {}
  void visitErrorNode(antlr4::tree::ErrorNode* /*node*/) override {}

 private:
  /// Every cycle of the grammar passes one of these.
  static bool can_nest(std::size_t rule) {
    return rule == Grammar::RuleStatement || rule == Grammar::RuleAssignment ||
           rule == Grammar::RuleElement || rule == Grammar::RuleFields;
  }

  const ScannedFile& file_;
  std::uint32_t depth_ = 0;
};

std::vector<std::unique_ptr<antlr4::Token>> parser_tokens(const ScannedFile& file) {
  std::vector<std::unique_ptr<antlr4::Token>> tokens;
  tokens.reserve(file.lexemes.size());
  for (const Lexeme& lexeme : file.lexemes) {
    tokens.push_back(std::make_unique<antlr4::CommonToken>(lexeme.type));
  }
  return tokens;
}

}  // namespace

DecodedText decode_model(std::string_view bytes) {
  if (bytes.size() > limits::kFileBytes) {
    throw ModelError({}, fmt::format("the file is larger than {} MiB", limits::kFileBytes >> 20));
  }
  DecodedText decoded = decode(bytes);
  if (decoded.is_binary) {
    throw ModelError({}, "the file is binary, not text", "save the model as plain text");
  }
  return decoded;
}

std::unique_ptr<ast::File> parse(std::string_view text, ir::FileId file) {
  // All of ANTLR's parsers share their prediction caches, which its C++ runtime does not fully
  // lock.
  static std::mutex antlr_caches;
  const std::scoped_lock lock(antlr_caches);

  ScannedFile scanned = scan(text, file);
  antlr4::ListTokenSource source(parser_tokens(scanned));
  antlr4::CommonTokenStream tokens(&source);
  NestingGuard guard(scanned);
  Grammar parser(&tokens);
  parser.addParseListener(&guard);
  parser.removeErrorListeners();
  parser.setErrorHandler(std::make_shared<StopAtFirstError>(scanned));
  // Full LL prediction takes quadratic time on `else`, and accepts no more models.
  parser.getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(
      antlr4::atn::PredictionMode::SLL);
  auto tree = std::make_unique<ast::File>();
  TreeBuilder(scanned, *tree).add_items(parser.file());
  tree->tokens = std::move(scanned.tokens);
  return tree;
}

}  // namespace ainfc::frontend
