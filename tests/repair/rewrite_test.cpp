#include <gtest/gtest.h>

#include "frontend/rewrite/add_blocks.hpp"

namespace ainfc::rewrite {
namespace {

constexpr std::string_view kPrelude =
    "struct P { int a; int b[2]; } g; int x, y; void f() {} void use(const int *p) {}\n";

/// `before` has a `$` on each side of what a block has to hold.
struct RewriteCase {
  std::string_view name;
  std::string_view before;
  std::string_view after;
};

std::string rewritten(std::string_view marked) {
  std::string text(kPrelude);
  std::vector<std::uint32_t> marks;
  for (const char c : marked) {
    if (c == '$') marks.push_back(static_cast<std::uint32_t>(text.size()));
    if (c != '$') text += c;
  }
  const frontend::Compilation compilation = frontend::compile("test.ainf", text);
  if (!compilation.program) return "bad input: " + compilation.diagnostics.front().message;
  const SourceText source(compilation);
  std::vector<Stretch> stretches;
  for (std::size_t i = 0; i < marks.size(); i += 2) {
    stretches.push_back(
        stretch_around(source.file(), {.begin = marks[i], .end = marks[i + 1]}).value());
  }
  text = add_blocks(source, layout_of(source, stretches), ir::Atomicity::Strong);
  const frontend::Compilation again = frontend::compile("test.ainf", text);
  return text.substr(kPrelude.size()) + (again.program ? "" : again.diagnostics.front().message);
}

void expect_rewrites(std::initializer_list<RewriteCase> cases) {
  for (const RewriteCase& each : cases) EXPECT_EQ(rewritten(each.before), each.after) << each.name;
}

TEST(Rewrite, KeepsTheLayout) {
  expect_rewrites({
      {"one-line function", "void main() { $x = 1; y$ = 2; }",
       "void main() { satomic { x = 1; y = 2; } }"},
      {"trailing comments", "void main() {\n  $x = 1; // a\n\n  y$ = 2; /* b\n  c */\n}",
       "void main() {\n  satomic {\n    x = 1; // a\n\n    y = 2; /* b\n    c */\n  }\n}"},
      {"tabs and braces on their own lines", "void main()\n{\n\t$x = 1;\n\ty$ = 2;\n}",
       "void main()\n{\n\tsatomic\n\t{\n\t\tx = 1;\n\t\ty = 2;\n\t}\n}"},
      {"four spaces", "void main() {\n    if ($x)\n        y$ = 2;\n}",
       "void main() {\n    satomic {\n        if (x)\n            y = 2;\n    }\n}"},
      {"unbraced bodies", "void main() { if (x) $y$++; else while (y) $y$--; }",
       "void main() { if (x) satomic { y++; } else while (y) satomic { y--; } }"},
      {"else-if chain", "void main() { if (x) f(); else if ($y) x$++; }",
       "void main() { satomic { if (x) f(); else if (y) x++; } }"},
      {"loop clause", "void main() { for (int i = $x$; i < 2; i++) f(); }",
       "void main() { satomic { for (int i = x; i < 2; i++) f(); } }"},
      {"stretches that share a statement", "void main() { $x = 1; y$ = $2; x$ = 3; $f()$; }",
       "void main() { satomic { x = 1; y = 2; x = 3; } satomic { f(); } }"},
  });
}

TEST(Rewrite, HoistsWhatIsUsedLater) {
  expect_rewrites({
      {"not used later", "void main() { $int a = x; y$ = a; g.a = 1; }",
       "void main() { satomic { int a = x; y = a; } g.a = 1; }"},
      {"own lines", "void main() {\n  $int t = x; // t\n  int u; // u\n  u$ = y;\n  x = t + u;\n}",
       "void main() {\n  int t;\n  int u; // u\n  satomic {\n    t = x; // t\n    u = y;\n  }\n"
       "  x = t + u;\n}"},
      {"nothing is left of a line",
       "void main() {\n  $int t = x, u;\n  int k; int w;\n  y$++;\n  x = t + k + w;\n}",
       "void main() {\n  int t, u;\n  int k;\n  int w;\n  satomic {\n    t = x;\n    y++;\n  }\n  "
       "x = t + k + w;\n}"},
      {"const", "void main() { $const int t = x$; y = t; }",
       "void main() { int t; satomic { t = x; } y = t; }"},
      {"const pointer", "void main() { $const P *const p = x ? &g : NULL$; y = p->a; }",
       "void main() { const P *p; satomic { p = x ? &g : NULL; } y = p->a; }"},
      {"star at the type", "void main() { $P* p = &g$; y = p->a; }",
       "void main() { P* p; satomic { p = &g; } y = p->a; }"},
      {"constant size", "void main() { $x++; const int n = 2; y$++; int a[n]; }",
       "void main() { const int n = 2; satomic { x++; y++; } int a[n]; }"},
      {"size of a new array",
       "void main() { $x++; const int n = 2; y$++; delete new P[1][n + 1]; }",
       "void main() { const int n = 2; satomic { x++; y++; } delete new P[1][n + 1]; }"},
      {"several declarators", "void main() { $int a = x, b[2], /* c */ c = y$; x = c; }",
       "void main() { int a, b[2], c; satomic { a = x; /* c */ c = y; } x = c; }"},
      {"brace initialiser", "void main() { $P p = {x, {1, y}}$; g = p; }",
       "void main() { P p; satomic { p.a = x; p.b[0] = 1; p.b[1] = y; } g = p; }"},
      {"address taken", "void main() { int *p; $int t = x; p$ = &t; use(p); }",
       "void main() { int *p; int t; satomic { t = x; p = &t; } use(p); }"},
      {"implicit handle", "void main() { $t = async f(); x$ = 1; join(t); }",
       "void main() { thread_t t; satomic { t = async f(); x = 1; } join(t); }"},
  });
}

TEST(Rewrite, LengthensTheBlockWhereHoistingWouldChangeTheMeaning) {
  expect_rewrites({
      {"shadowing", "void main() { $y = x; int x = y$; y = x; f(); }",
       "void main() { satomic { y = x; int x = y; y = x; } f(); }"},
      {"size from the initialiser", "void main() { $int a[] = {x, y}$; x = a[1]; f(); }",
       "void main() { satomic { int a[] = {x, y}; x = a[1]; } f(); }"},
      {"size beside a variable",
       "void main() { $const int n = 2, t = x$; delete new int[n]; f(); }",
       "void main() { satomic { const int n = 2, t = x; delete new int[n]; } f(); }"},
      {"member given twice", "void main() { $P p = {.b = {x, y}, .b = {x}}$; g = p; f(); }",
       "void main() { satomic { P p = {.b = {x, y}, .b = {x}}; g = p; } f(); }"},
      {"list that reads its variable", "void main() { $int a[2] = {x, a[0]}$; y = a[1]; f(); }",
       "void main() { satomic { int a[2] = {x, a[0]}; y = a[1]; } f(); }"},
      {"size from the block", "void main() { $const int n = 2; int a[n]; x$++; x = a[1]; f(); }",
       "void main() { satomic { const int n = 2; int a[n]; x++; x = a[1]; } f(); }"},
  });
}

}  // namespace
}  // namespace ainfc::rewrite
