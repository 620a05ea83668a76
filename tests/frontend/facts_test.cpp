#include <algorithm>

#include "ir/queries.hpp"
#include "tests/frontend/support.hpp"

namespace ainfc::frontend {
namespace {

ir::Program library_user() {
  return *compile_valid(R"(import mutex; import rwlock; import semaphore; import channel;
      struct Own { thread_t owner; } own; Mutex m; RwLock rw; Semaphore s;
      void my_unlock(Mutex *p) { await(!p->owner); }
      void main() { lock(&m); unlock(&m); write_lock(&rw); sem_wait(&s); })")
              .program;
}

template <class Item>
Item item_named(const std::vector<Item>& items, const std::string& name) {
  return items.at(std::ranges::find(items, name, &Item::name) - items.begin());
}

TEST(Locks, TypesAreAsTheLibraryDeclares) {
  const std::vector<ir::Type> types = library_user().types;
  const ir::Type mutex = item_named(types, "Mutex");
  EXPECT_EQ(mutex.fields[mutex.lock.value().holder.value()].name, "owner");
  EXPECT_TRUE(mutex.lock->is_exclusive);
  const ir::Type rwlock = item_named(types, "RwLock");
  EXPECT_EQ(rwlock.fields[rwlock.lock.value().holder.value()].name, "writer");
  EXPECT_FALSE(rwlock.lock->is_exclusive);
  EXPECT_FALSE(item_named(types, "Semaphore").lock.value().holder);
  EXPECT_TRUE(item_named(types, "Channel").is_library);
  EXPECT_FALSE(item_named(types, "Channel").lock);
  EXPECT_FALSE(item_named(types, "Own").is_library);
}

TEST(Locks, OnlyDeclaredFunctionsUseThem) {
  const std::vector<ir::Function> functions = library_user().functions;
  EXPECT_TRUE(item_named(functions, "lock").lock_use.value().takes);
  EXPECT_FALSE(item_named(functions, "unlock").lock_use.value().takes);
  EXPECT_FALSE(item_named(functions, "my_unlock").lock_use);
  std::set<std::string> with_holder;
  for (const ir::Function& function : functions) {
    ir::for_each_operation<ir::Await>(function, [&](const ir::Await& op, const ir::Span& /*span*/) {
      if (op.holder) with_holder.insert(function.name);
    });
  }
  EXPECT_EQ(with_holder, (std::set<std::string>{"lock", "write_lock"}));
}

TEST(Locks, AModelCannotDeclareOne) {
  const Compilation result =
      compile("model.ainf", "struct S { int n; };\n#pragma lock S\nvoid main() {}");
  EXPECT_FALSE(result.program);
  EXPECT_EQ(result.diagnostics.at(0).message, "only the standard library can use this pragma");
}

TEST(StatementSpans, FollowTheLinesAsWritten) {
  const ir::Program program = *compile_valid(R"(void main() { // a; b
  int a[2] = {1,
    2}; print("};");
  for (int i = 0; i < 2; i++) a[i]--;
  if (a[0]) {
  } else
    return;
})")
                                   .program;
  std::vector<std::string_view> texts;
  for (const auto& [span, for_header_end] : program.files[0].statements) {
    texts.push_back(program.text_of(span));
    EXPECT_EQ(for_header_end > 0, span.line == 4);
  }
  EXPECT_EQ(texts,
            (std::vector<std::string_view>{"void main()", "int a[2] = {1,\n    2};",
                                           "print(\"};\");", "for (int i = 0; i < 2; i++) a[i]--;",
                                           "if (a[0])", "} else", "else", "return;", "}"}));
}

}  // namespace
}  // namespace ainfc::frontend
