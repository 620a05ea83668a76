#pragma once

#include <fmt/core.h>

#include "frontend/lower/context.hpp"
#include "ir/passes/builder.hpp"

namespace ainfc::frontend {

/// A builder that holds the program to the limits on its size.
class CodeBuilder final : public ir::Builder {
 public:
  CodeBuilder(LoweringContext& context, ir::Function& function)
      : Builder(context.loops, function), code_size_(context.code_size) {}

  void charge(std::uint64_t size, const ir::Span& span) {
    code_size_ += size;
    if (code_size_ <= limits::kCodeSize) return;
    throw ModelError(
        span, fmt::format("the model compiles to more than {} instructions", limits::kCodeSize),
        "make its arrays smaller, and pass large structs by pointer");
  }

 private:
  void before_instruction(const ir::Span& span) override { charge(1, span); }
  void before_registers(std::uint32_t total, const ir::Span& span) override {
    if (total <= 2 * limits::kTotalCells) return;
    throw ModelError(span, "this statement copies too much data", "pass large structs by pointer");
  }

  std::uint64_t& code_size_;
};

}  // namespace ainfc::frontend
