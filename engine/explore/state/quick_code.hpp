#pragma once

#include <vector>

#include "engine/explore/state/slots.hpp"

namespace ainfc::explore {

/// An instruction as the quick loop reads it: flat, with addresses and jumps worked out.
struct alignas(64) QuickOp {
  /// `first` and `second` are registers, but for the last operand of a kind that ends in Constant.
  enum class Kind : std::uint8_t {
    Other,  ///< The quick loop leaves it to the interpreter.
    Move,
    MoveConstant,
    Add,
    AddConstant,
    Subtract,
    DivideByConstant,  ///< A positive one.
    Compare,
    CompareConstant,
    Arithmetic,  ///< This and the stores take any operands.
    LoadRegister,
    StoreRegister,
    LoadGlobal,
    LoadGlobalConstant,
    StoreGlobal,
    Assert,
    Round,
    Jump,
    Branch,
  };

  Kind kind = Kind::Other;
  ir::BinaryOp op = ir::BinaryOp::Add;
  std::uint8_t holds_for = 0;  ///< Of a comparison: a bit each for less, equal and greater.
  bool leaves_loop = false;    ///< The jump to `target` does.
  bool base_leaves_loop = false;
  ir::Operand first;         ///< The source, or the condition.
  ir::Operand second;        ///< Of a place, the index.
  std::uint32_t target = 0;  ///< A register, or where a jump goes if the condition holds.
  std::uint32_t base = 0;    ///< A register or a cell, or where a branch goes otherwise.
  std::uint32_t stride = 0;
  std::uint32_t length = 1;
};

/// By Pc. Memory is left to the interpreter if it `logs_accesses`.
std::vector<QuickOp> quick_code(const Code& code, const Slots& slots, bool logs_accesses);

}  // namespace ainfc::explore
