#include <dlfcn.h>
#include <fmt/core.h>

#include <new>
#include <stdexcept>

#include "engine/resources.hpp"
#include "engine/smt/context.hpp"

// Loading cvc5 takes as long as checking a small model, and most models never need it. This
// definition keeps the linker from taking the one in `ainfc_cvc5`, and so from asking for cvc5.
namespace ainfc::smt {
namespace {

auto* load_solver() {
  void* module = dlopen("libainfc-cvc5.so", RTLD_LAZY);
  void* factory = module != nullptr ? dlsym(module, "ainfc_new_context") : nullptr;
  if (factory != nullptr) return reinterpret_cast<decltype(&ainfc_new_context)>(factory);
  if (engine::allocation_limit()) throw std::bad_alloc();
  throw std::runtime_error(fmt::format("cannot load the solver: {}", dlerror()));
}

}  // namespace

extern "C" Context* ainfc_new_context(const Terms& terms, bool is_linear, Workload workload) {
  static auto* const factory = load_solver();
  return factory(terms, is_linear, workload);
}

}  // namespace ainfc::smt
