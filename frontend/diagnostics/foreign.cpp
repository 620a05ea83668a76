#include "frontend/diagnostics/foreign.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace ainfc::frontend {
namespace {

struct ForeignWord {
  std::string_view word;  ///< A final `*` stands for any ending.
  std::string_view advice;
};

constexpr std::string_view kUseInt = "use `int`, which has 32 bits and a sign";
constexpr std::string_view kUseIf = "use `if` and `else if`";
constexpr std::string_view kLeaveOut = "leave it out";
constexpr std::string_view kUseNew = "write `new T` to make an object of type T";
constexpr std::string_view kUsePrint = "use `print`, as in `print(\"x is\", x);`";
constexpr std::string_view kUseNondet = "`nondet(low, high)` tries every value in a range";
constexpr std::string_view kUseYield = "models have no time: `yield;` lets other threads run";

constexpr auto kForeignKeywords = std::to_array<ForeignWord>({
    {"goto", "use a loop with `break` or `continue`, or `return`"},
    {"switch", kUseIf},
    {"case", kUseIf},
    {"float", "use `int`, scaled if you need fractions"},
    {"double", "use `int`, scaled if you need fractions"},
    {"char", "use `int` or an `enum`; text can only go in `print` and `assert`"},
    {"unsigned", kUseInt},
    {"signed", kUseInt},
    {"long", kUseInt},
    {"short", kUseInt},
    {"union", "use a `struct`"},
    {"sizeof", "name an array's length with a `const int`; `new T` needs no size"},
    {"extern", "leave it out: `import \"file.ainf\";` shows all of a file's names"},
    {"inline", kLeaveOut},
    {"_Atomic", "use an `int` and the functions of `import atomic;`"},
});

/// The first match counts.
constexpr auto kForeignNames = std::to_array<ForeignWord>({
    {"auto", "write the type"},
    {"register", kLeaveOut},
    {"malloc", kUseNew},
    {"calloc", kUseNew},
    {"realloc", kUseNew},
    {"free", "write `delete p;`"},
    {"printf", kUsePrint},
    {"fprintf", kUsePrint},
    {"puts", kUsePrint},
    {"scanf", kUseNondet},
    {"rand", kUseNondet},
    {"sleep", kUseYield},
    {"usleep", kUseYield},
    {"sched_yield", "write `yield;`"},
    {"exit", "use `return`, or `assert(false);` to report a failure"},
    {"abort", "write `assert(false);`"},
    {"size_t", kUseInt},
    {"int32_t", kUseInt},
    {"int64_t", kUseInt},
    {"uint32_t", kUseInt},
    {"uint64_t", kUseInt},
    {"sem_t", "add `import semaphore;` and use `Semaphore`"},
    {"atomic_*",
     "add `import atomic;` and use `compare_and_swap`, `fetch_add` or `exchange` on an `int`"},
    {"pthread_t", "use `thread_t`"},
    {"pthread_create", "write `thread_t t = async f(arguments);`"},
    {"pthread_join", "write `join(t);`"},
    {"pthread_self", "write `self()`"},
    {"pthread_exit", "use `return`"},
    {"pthread_yield", "write `yield;`"},
    {"pthread_mutex*", "add `import mutex;` and use `Mutex m;`, `lock(&m)` and `unlock(&m)`"},
    {"PTHREAD_*", "leave it out: a zeroed object is ready for use"},
    {"pthread_cond*",
     "add `import condition;` and use `Condition c;`, `cond_wait(&c, &m)` and `cond_signal(&c)`"},
    {"pthread_rwlock*", "add `import rwlock;` and use `RwLock`, `read_lock` and `write_lock`"},
    {"pthread_barrier*",
     "add `import barrier;` and use `Barrier`, `barrier_init` and `barrier_wait`"},
    {"pthread_*", "threads start with `async f()` and are awaited with `join(t)`"},
});

template <class Table>
const ForeignWord* find_foreign(const Table& table, std::string_view word) {
  const auto found = std::ranges::find_if(table, [&](const ForeignWord& entry) {
    const std::string_view pattern = entry.word;
    return pattern.ends_with('*') ? word.starts_with(pattern.substr(0, pattern.size() - 1))
                                  : word == pattern;
  });
  return found == table.end() ? nullptr : &*found;
}

}  // namespace

bool is_foreign_keyword(std::string_view word) {
  return find_foreign(kForeignKeywords, word) != nullptr;
}

std::optional<ModelError> foreign_word_error(std::string_view word, const ir::Span& span) {
  const ForeignWord* entry = find_foreign(kForeignKeywords, word);
  if (!entry) entry = find_foreign(kForeignNames, word);
  if (!entry) return std::nullopt;
  return ModelError(span, fmt::format("`{}` is C that this language leaves out", word),
                    std::string(entry->advice));
}

}  // namespace ainfc::frontend
