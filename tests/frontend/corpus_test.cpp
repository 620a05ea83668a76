#include "tests/frontend/support.hpp"

namespace ainfc::frontend {

TEST(Corpus, EveryModelCompilesToValidCodeOrGivesItsOneError) {
  constexpr std::string_view kError = "// expect check: error ";
  for (const ModelFile& file : all_model_files()) {
    SCOPED_TRACE(file.path);
    if (const std::size_t at = file.text.find(kError); at != std::string::npos) {
      const std::vector<Diagnostic> found = compile(file.path, file.text).diagnostics;
      ASSERT_EQ(found.size(), 1U) << summary(found);
      EXPECT_EQ(found[0].line, std::stoul(file.text.substr(at + kError.size()))) << summary(found);
    } else if (file.text.find("// expect") != std::string::npos) {
      compile_valid(file.text, {}, file.path);
      compile_valid(file.text, {.preempt = Preemption::Access}, file.path);
    }
  }
}

}  // namespace ainfc::frontend
