#include "engine/replay/evaluator.hpp"

namespace ainfc::replay {

void Evaluator::run(const ir::Move& op) {
  assign(op.target, value_of(frame_, op.source));
  ++frame_.index;
}

void Evaluator::run(const ir::Binary& op) {
  const Value left = value_of(frame_, op.left);
  const Value right = value_of(frame_, op.right);
  ir::ArithmeticResult result;
  if (op.op == ir::BinaryOp::Eq || op.op == ir::BinaryOp::Ne) {
    result.value = (left == right) == (op.op == ir::BinaryOp::Eq) ? 1 : 0;
  } else if (op.orders_pointers()) {
    for (const Value pointer : {left, right}) {
      if (pointer.is_pointer() && !state_.objects[pointer.object()].is_live)
        throw Fault{engine::ViolationKind::InvalidPointer, pointer};
    }
    result = ir::evaluate(op.op, left > right ? 1 : 0, right > left ? 1 : 0);
  } else {
    result = ir::evaluate(op.op, left.number(), right.number());
  }
  if (result.fault == ir::ArithmeticFault::Overflow) throw Fault{engine::ViolationKind::Overflow};
  if (result.fault == ir::ArithmeticFault::DivisionByZero) {
    throw Fault{engine::ViolationKind::DivisionByZero};
  }
  assign(op.target, Value::of(result.value));
  ++frame_.index;
}

void Evaluator::run(const ir::Load& op) {
  const std::uint32_t cells = program_.cells(op.place.type);
  if (op.place.root == ir::Root::Registers) {
    const ir::Register first = op.place.base + offset_in_root(op.place);
    for (std::uint32_t i = 0; i < cells; ++i) assign(op.target + i, frame_.registers[first + i]);
  } else {
    const Value first = locate(op.place);
    for (std::uint32_t i = 0; i < cells; ++i) {
      if (observer_ != nullptr && program_.is_shared(op.place)) observer_->on_read(first.plus(i));
      assign(op.target + i, state_.cell(first.plus(i)));
    }
  }
  ++frame_.index;
}

void Evaluator::run(const ir::Store& op) {
  const ir::Register first = op.place.base + offset_in_root(op.place);
  for (std::uint32_t i = 0; i < program_.cells(op.place.type); ++i) {
    assign(first + i, value_of(frame_, op.source, i));
  }
  ++frame_.index;
}

void Evaluator::run(const ir::AddressOf& op) {
  assign(op.target, locate(op.place));
  ++frame_.index;
}

void Evaluator::run(const ir::Branch& op) {
  go_to(value_of(frame_, op.condition).is_true() ? op.if_true : op.if_false);
}

Value Evaluator::locate(const ir::Place& place) const {
  const Value root =
      place.root == ir::Root::Global ? Value::pointer(place.base, 0) : frame_.registers[place.base];
  if (!root.is_pointer() || !state_.objects[root.object()].is_live) {
    throw Fault{engine::ViolationKind::InvalidPointer, root};
  }
  return root.plus(offset_in_root(place));
}

void Evaluator::assign(ir::Register target, Value value) {
  if (observer_ != nullptr) observer_->on_assign(target, value);
  frame_.registers[target] = value;
}

void Evaluator::go_to(ir::BlockId block) {
  frame_.block = block;
  frame_.index = 0;
}

std::uint32_t Evaluator::offset_in_root(const ir::Place& place) const {
  std::uint32_t offset = place.offset;
  for (const ir::Subscript& subscript : place.subscripts) {
    const Value index = value_of(frame_, subscript.index);
    const auto position = static_cast<std::uint32_t>(index.number());
    if (position >= subscript.length) {
      throw Fault{engine::ViolationKind::OutOfBounds, index, subscript.length};
    }
    offset += position * subscript.stride;
  }
  return offset;
}

std::vector<Value> values_of(const Frame& frame, const std::vector<ir::Operand>& operands) {
  std::vector<Value> values;
  values.reserve(operands.size());
  for (const ir::Operand& operand : operands) values.push_back(value_of(frame, operand));
  return values;
}

}  // namespace ainfc::replay
