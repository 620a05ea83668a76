#include <algorithm>

#include "ir/printer.hpp"
#include "tests/frontend/support.hpp"

namespace ainfc::frontend {
namespace {

constexpr std::string_view kPointsPrelude =
    "import mutex; Mutex m; int x, y, a[2], *p; const int K = 1; thread_t t;\n"
    "int f(int n) { return n; } void take() { lock(&m); } void main() { int l;\n";

/// `body` with a mark at each of its yields: `^`, or `!` if it is reserved, or `=` if it cannot be
/// closed.
std::string with_marks(std::string body, Preemption mode) {
  const Compilation compiled =
      compile_valid(std::string(kPointsPrelude) + body + "}", {.preempt = mode});
  std::vector<ir::Point> points = compiled.program->points;
  std::ranges::reverse(points);
  for (const ir::Point& point : points) {
    if (point.kind != ir::PointKind::Yield || point.span.line != 3 ||
        point.span.file != ir::kMainFile)
      continue;
    body.insert(point.span.column - 1, !point.is_closable ? "=" : point.is_reserved ? "!" : "^");
  }
  return body;
}

void expect_marks(Preemption mode, const std::vector<std::string>& bodies) {
  for (const std::string& marked : bodies) {
    std::string body = marked;
    std::erase_if(body, [](char each) { return each == '^' || each == '!'; });
    if (body.starts_with('=')) body.erase(0, 1);
    EXPECT_EQ(with_marks(body, mode), marked);
  }
}

std::string listing_of_main(const std::string& model, const CompileOptions& options = {}) {
  const ir::Program program = *compile_valid(model, options).program;
  const std::string text = ir::to_text(program, program.functions[0]);
  return text.substr(text.find("b0:\n") + 4);
}

}  // namespace

TEST(Points, StatementMode) {
  expect_marks(Preemption::Statement,
               {
                   "^x++; l++; l = K; ^l = x + y;",
                   "int *q = &x; q = &a[l]; ^q = &a[x]; ^*q = 1;",
                   "^int e = 1; int *q = &e; ^e++;",
                   "for (^x = 0; ^x < 2; ^x++) l++; while (^x) {} do {} while (^y);",
                   "if (^x) l++; else if (l) l++; else if (^y) ^x++;",
                   "f(l); ^f(x); l = f(1); ^x = f(1); ^^x = f(y);",
                   "l = f(1) + ^x + f(2) + f(3) + ^y;",
                   "if (l && f(1) && ^x) {}",
                   "^^x = l && f(1);",
                   "^assume(l); assert(l); ^delete p; ^unlock(&m);",
                   "^satomic { x++; y++; } !watomic { ^x++; }",
               });
}

TEST(Points, AccessMode) {
  expect_marks(Preemption::Access, {
                                       "^^x++; ^x = ^y + l; ^a[^x] = 1; ^^x += ^y;",
                                       "l = ^*^p; l = ^x && ^y;",
                                       "!await(x && y); ^assume(^x); ^delete ^p;",
                                       "^x = f(^y); ^x = ^try_lock(&m);",
                                   });
}

TEST(Points, Reserved) {
  expect_marks(Preemption::None,
               {
                   "!yield; take(); ^yield; unlock(&m); ^yield;",
                   "!yield; join(t); !yield; watomic {} !yield; satomic { await(x); }",
                   "^yield; if (x) take(); ^yield; while (x) take();",
                   "async take(); !yield; ^yield; async take(); l++;",
                   "if (l) async take(); ^yield;",
                   "=sync yield;",
               });
  expect_marks(Preemption::Statement, {
                                          "!lock(&m); take(); !join(t); !await(x);",
                                          "async take(); !x++; ^x++;",
                                          "async take(); while (!x) ^x++;",
                                          "async take(); ^x = f(1);",
                                      });
}

TEST(Lowering, LocalsNeedNoMoves) {
  EXPECT_EQ(
      listing_of_main("int g; void main() { int a = g; a = a * 2 + 1; a++; g = a; }"),
      "  r0 = load g\n  r1 = r0 * 2\n  r0 = r1 + 1\n  r0 = r0 + 1\n  store g, r0\n  return\n");
}

TEST(Lowering, ConstantsAndOverridesAreFolded) {
  EXPECT_EQ(listing_of_main("const int N = 1; enum { A = N + 1, B }; int g[B + 1];"
                            "void main() { g[B] = N * 10; g[0] = 1 / (N - 3); }",
                            {.defines = {{"N", "3"}}}),
            "  store g+5, 30\n  r0 = 1 / 0\n  store g, r0\n  return\n");
}

TEST(Lowering, AxiomsFollowOnlyTheWritesThatMatter) {
  EXPECT_EQ(listing_of_main("int x, y; axiom(x >= 0); void main() { y = 1; *&y = 2; x = 3; }"),
            "  store y, 1\n  r0 = address y\n  store *r0, 2\n  store x, 3\n  call <axioms>()\n  "
            "return\n");
}

TEST(Tree, FindsTheStatementOfAPoint) {
  const Compilation compiled = compile_valid("int x; void main() { for (x = 0; x < 2;) { x++; } }",
                                             {.preempt = Preemption::Statement});
  std::vector<std::uint32_t> columns;
  for (const ir::Point& point : compiled.program->points) {
    if (const ast::Stmt* stmt = ast::statement_at(*compiled.ast, point.span))
      columns.push_back(stmt->span.column);
  }
  EXPECT_EQ(columns, (std::vector<std::uint32_t>{27, 22, 44}));
}

}  // namespace ainfc::frontend
