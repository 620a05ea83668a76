#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "frontend/diagnostics/limits.hpp"
#include "ir/printer.hpp"
#include "ir/validator.hpp"
#include "tests/frontend/support.hpp"

namespace ainfc::frontend {
namespace {

std::string repeated(const std::string& text, std::size_t count) {
  std::string result;
  while (count-- > 0) result += text;
  return result;
}

/// Lines in which `$` is a number and `#` the next one.
std::string chain(const std::string& pattern, int count) {
  std::string result;
  for (int i = 0; i < count; ++i) {
    for (const char each : pattern)
      result += each == '$'   ? std::to_string(i)
                : each == '#' ? std::to_string(i + 1)
                              : std::string(1, each);
    result += '\n';
  }
  return result;
}

std::string as_utf16(const std::u16string& text, bool is_big) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += {static_cast<char>(is_big ? unit >> 8 : unit),
              static_cast<char>(is_big ? unit : unit >> 8)};
  }
  return bytes;
}

void expect_refusal(const Compilation& compiled, const std::string& words) {
  EXPECT_FALSE(compiled.program);
  EXPECT_NE(summary(compiled.diagnostics).find(words), std::string::npos)
      << summary(compiled.diagnostics);
}

class Imports : public testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(folder_); }

  void write(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories((folder_ / name).parent_path());
    std::ofstream(folder_ / name) << text;
  }
  Compilation compile_main(const std::string& text, const CompileOptions& options = {}) const {
    write("main.ainf", text);
    return compile(folder_ / "main.ainf", text, options);
  }

 private:
  std::filesystem::path folder_ = testing::TempDir() + "ainfc imports " + std::to_string(getpid());
};

}  // namespace

TEST(Encoding, EveryWayOfSavingGivesTheSameTextAndIsWrittenBack) {
  const std::u16string wide = u"// € é\r\nint x;\r\n";
  for (const std::string& bytes :
       {std::string("// € é\nint x;\n"), std::string("// € é\r\nint x;\r"),
        std::string("\xEF\xBB\xBF// € é\rint x;\n"), std::string("// \x80 \xE9\r\nint x;\r\n"),
        as_utf16(u"\uFEFF" + wide, false), as_utf16(u"\uFEFF" + wide, true), as_utf16(wide, false),
        as_utf16(wide, true)}) {
    const DecodedText decoded = decode(bytes);
    EXPECT_EQ(decoded.text, "// € é\nint x;\n");
    EXPECT_EQ(encode(decoded.text, decoded), bytes);
  }
  const std::string emoji = as_utf16(u"\uFEFF😀", false);
  EXPECT_EQ(decode(emoji).text, "😀");
  EXPECT_EQ(encode("😀", decode(emoji)), emoji);
}

TEST(Encoding, UnchangedLinesKeepTheirEnds) {
  EXPECT_EQ(encode("new\na\nb\nc\nd", decode("a\r\nb\nc\r\nd")), "new\r\na\r\nb\nc\r\nd");
}

TEST(Encoding, ColumnsCountCharacters) {
  const Diagnostic found =
      compile("m", "int\u00A0größe;\r\nvoid main() {\r\n\tgröße = zählér; }").diagnostics.at(0);
  EXPECT_EQ(std::tuple(found.line, found.column, found.length), std::tuple(3U, 10U, 6U));
  EXPECT_EQ(found.source_line, "\tgröße = zählér; }");
}

TEST(Limits, WhatIsPastOneIsRefused) {
  const auto in_main = [](const std::string& body) { return "int x; void main() {" + body + "}"; };
  const std::vector<std::pair<std::string, std::string>> cases = {
      {std::string("\177ELF\2\1\1\0\0\0\0", 11), "binary"},
      {std::string(limits::kFileBytes + 1, ' '), "larger than"},
      {in_main(repeated("{", 2000)), "nested more than"},
      {in_main("x = " + repeated("(", 2000)), "nested more than"},
      {in_main(repeated("if (x) ", 2000)), "nested more than"},
      {in_main(repeated("x = ", 2000)), "nested more than"},
      {"int a = " + repeated("{", 2000), "nested more than"},
      {repeated("struct {", 2000), "nested more than"},
      {in_main("x = x" + repeated("+x", 3000) + ";"), "chains more than"},
      {in_main("x = " + repeated("!", 3000) + "x;"), "chains more than"},
      {"int " + repeated("*", 100) + "p;", "type is nested"},
      {"struct S0 { int a; };" + chain("struct S# { S$ a; };", 100), "type is nested"},
      {chain("const int C$ = C#;", 300) + "const int C300 = 1;", "wait for this one"},
      {"int a[1000][1001];", "more than 1000000 values"},
      {chain("int a$[1000000];", 5), "the globals"},
  };
  for (const auto& [model, words] : cases) expect_refusal(compile("m", model), words);
}

TEST(Limits, LongAndDeepModelsWithinThemCompile) {
  compile_valid("int x; void main() {" + chain("if (x == $) x++; else", 1000) + ";}");
  compile_valid("int x; void main() { x = x" + repeated("+x", limits::kExpressionHeight - 5) + ";}",
                {.preempt = Preemption::Access});
  compile_valid("int x; void main() {" + repeated("while (x) {", 200) + repeated("}", 201));
  compile_valid("int x; void main() { x = " + repeated("(", 490) + "x" + repeated(")", 490) + ";}");
}

TEST_F(Imports, AreRelativeAndLoadedOnce) {
  write("lib/a.ainf", "import \"b.ainf\"; import mutex; void a() { b++; }");
  write("lib/b.ainf", "int b;");
  const Compilation compiled = compile_main(
      "import \"lib/a.ainf\"; import \"./lib/b.ainf\"; import condition; void main() { a(); }");
  ASSERT_TRUE(compiled.program) << summary(compiled.diagnostics);
  EXPECT_EQ(compiled.program->files.size(), 5U);
}

TEST_F(Imports, KeepTheirOwnPreemption) {
  write("own.ainf", "#pragma preempt access\nvoid own() { x++; }");
  write("plain.ainf", "int x; void plain() { x++; }");
  const std::string listing = ir::to_text(
      *compile_main("import \"own.ainf\"; import \"plain.ainf\";\nvoid main() { own(); plain(); }",
                    {.preempt = Preemption::Statement})
           .program);
  EXPECT_NE(listing.find("p0: yield 2:22 inserted closable\np1: yield 2:14 inserted\np2: yield "
                         "2:14 inserted\np3: entry"),
            std::string::npos)
      << listing;
}

TEST_F(Imports, BadOnesGetAPlainMessage) {
  write("cycle.ainf", "import \"main.ainf\";");
  write("folder/file", std::string(3, '\0'));
  for (int i = 0; i < 70; ++i)
    write(std::to_string(i), "import \"" + std::to_string(i + 1) + "\";");
  expect_refusal(compile_main("import \"cycle.ainf\";"), "import cycle");
  expect_refusal(compile_main("import \"folder\";"), "it is a folder");
  expect_refusal(compile_main("import \"folder/file\";"), "binary");
  expect_refusal(compile_main("import \"none.ainf\";"), "no such file");
  expect_refusal(compile_main("import \"0\";"), "nested more than 64");
}

TEST(Validator, FindsBrokenPrograms) {
  const ir::Program sound =
      *compile_valid("void main() { int i; while (i) satomic { yield; } }").program;
  const auto problems_without = [&]<class Operation>(const Operation& /*kind*/) {
    ir::Program broken = sound;
    for (ir::Block& block : broken.functions[0].blocks) {
      std::erase_if(block.instructions, [](const ir::Instruction& each) {
        return std::holds_alternative<Operation>(each.operation);
      });
    }
    return ir::validate(broken).at(0);
  };
  EXPECT_EQ(problems_without(ir::LoopRound{}), "main: a cycle without a LoopRound");
  EXPECT_EQ(problems_without(ir::LeaveAtomic{}), "main: paths disagree on the open scopes");
  EXPECT_EQ(problems_without(ir::Yield{}), "program: a point is not used exactly once");
  EXPECT_EQ(problems_without(ir::Return{}), "main: an empty block");
}

}  // namespace ainfc::frontend
