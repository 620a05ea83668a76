#pragma once

#include <optional>

#include "ir/program.hpp"

namespace ainfc::ir {

/// One cell of a type.
struct CellRole {
  TypeId type = kIntType;
  std::optional<TypeId> record;  ///< The innermost struct that holds it,
  std::uint32_t field = 0;       ///< and the index of the field that it lies in.
};

CellRole cell_at(const Program& program, TypeId whole, std::uint32_t offset);

/// The type of the global or of the target that a place lies in. Its root is not Registers.
TypeId root_type(const Program& program, const Place& place);

/// Whether it is a struct of the library, or has one among its parts.
bool holds_library_object(const Program& program, TypeId type);

/// Whether a pointer to `pointee` can point into an object of that type.
bool can_hold(const Program& program, TypeId type, TypeId pointee);

bool holds_pointer(const Program& program, TypeId type);

/// Whether only the library can change who holds a lock: no other code writes over a lock or takes
/// the address of its holder.
bool are_locks_private(const Program& program);

}  // namespace ainfc::ir
