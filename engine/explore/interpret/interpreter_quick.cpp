#include "engine/explore/interpret/interpreter.hpp"

// A tuned copy of the commonest cases of the interpreter, for steps that compute a lot. It takes an
// instruction only if all its operands are known numbers, nothing fails, and all that the
// interpreter would note about it has been noted before. Otherwise it changes nothing and stops.
namespace ainfc::explore {
namespace {

class QuickLoop {
  using enum QuickOp::Kind;

 public:
  QuickLoop(const Environment& env, Path& path, const std::vector<bool>& reached)
      : env_(env),
        path_(path),
        reached_(reached),
        registers_(path.thread.top_registers()),
        window_(may_use_memory(path) ? path.draft.window() : std::span<Value>()),
        code_(env.quick.data()),
        op_(code_ + path.thread.pc()) {}

  void run() {
    while (step(*op_)) {
    }
    path_.thread.pc() = pc();
  }

 private:
  static bool may_use_memory(const Path& path) {
    return path.visibility == Visibility::Any &&
           (path.thread.strong_depth == 0 || path.has_touched);
  }

  /// A test is far cheaper than a dispatch, so each case first tries what tends to follow it.
  [[gnu::always_inline]] bool step(const QuickOp& op) {
    using ir::BinaryOp;
    switch (op.kind) {
      case Move: return set(registers_[op.target], in(op.first)) && jump_if_next();
      case MoveConstant: return set(registers_[op.target], constant(op.first)) && jump_if_next();
      case Add: return compute(op, BinaryOp::Add, in(op.first), in(op.second));
      case AddConstant:
        return compute(op, BinaryOp::Add, in(op.first), constant(op.second)) &&
               (op_->kind == DivideByConstant ? divide(*op_) && load_if_next() : jump_if_next());
      case Subtract: return compute(op, BinaryOp::Sub, in(op.first), in(op.second));
      case DivideByConstant: return divide(op);
      case Compare: return compare(op, in(op.first), in(op.second));
      case CompareConstant: return compare(op, in(op.first), constant(op.second));
      case Arithmetic: return compute(op, op.op, get(op.first), get(op.second));
      case LoadRegister:
        return is_in_bounds(op, get(op.second)) &&
               set(registers_[op.target], registers_[cell(op, get(op.second))]);
      case StoreRegister:
        return is_in_bounds(op, get(op.second)) &&
               set(registers_[cell(op, get(op.second))], get(op.first));
      case LoadGlobal: return load_element(op) && compare_if_next();
      case LoadGlobalConstant: return load(op, op.base) && compare_if_next();
      case StoreGlobal:
        return is_in_bounds(op, get(op.second)) && store(cell(op, get(op.second)), get(op.first));
      case Assert: return passes(in(op.first));
      case Round: return begins_round(op);
      case Jump: return go(op.target, op.leaves_loop);
      case Branch: return branch(op, in(op.first));
      case Other: return false;
    }
    __builtin_unreachable();
  }

  bool jump_if_next() { return op_->kind != Jump || go(op_->target, op_->leaves_loop); }
  bool load_if_next() { return op_->kind != LoadGlobal || load_element(*op_); }
  bool compare_if_next() {
    return op_->kind != Compare || compare(*op_, in(op_->first), in(op_->second));
  }

  Pc pc() const { return static_cast<Pc>(op_ - code_); }
  Value in(ir::Operand operand) const { return registers_[operand.reg()]; }
  static Value constant(ir::Operand operand) { return Value::known(operand.value); }
  Value get(ir::Operand operand) const {
    return operand.is_register ? in(operand) : constant(operand);
  }

  bool set(Value& target, Value value) {
    target = value;
    ++op_;
    return true;
  }

  [[gnu::always_inline]] bool compute(const QuickOp& op, ir::BinaryOp operation, Value left,
                                      Value right) {
    if (!left.is_known() || !right.is_known()) return false;
    const ir::ArithmeticResult result = ir::evaluate(operation, left.number(), right.number());
    return result.fault == ir::ArithmeticFault::None &&
           set(registers_[op.target], Value::known(result.value));
  }

  [[gnu::always_inline]] bool compare(const QuickOp& op, Value left, Value right) {
    if (!left.is_known() || !right.is_known()) return false;
    const int order =
        (left.number() >= right.number() ? 1 : 0) + (left.number() > right.number() ? 1 : 0);
    const Value result = Value::known(op.holds_for >> order & 1);
    set(registers_[op.target], result);
    if (op_->first.reg() != op.target) return true;
    if (op_->kind == Branch)
      return branch(*op_, result) && (op_->kind != Round || begins_round(*op_));
    return op_->kind != Assert || (passes(result) && jump_if_next());
  }

  bool divide(const QuickOp& op) {
    return in(op.first).is_known() &&
           set(registers_[op.target], Value::known(in(op.first).number() / op.second.value));
  }

  [[gnu::always_inline]] bool branch(const QuickOp& op, Value condition) {
    return condition.is_known() &&
           (condition.is_zero() ? go(op.base, op.base_leaves_loop) : go(op.target, op.leaves_loop));
  }

  static bool is_in_bounds(const QuickOp& op, Value index) {
    return index.is_known() && index.index() < op.length;
  }
  static std::uint32_t cell(const QuickOp& op, Value index) {
    return op.base + index.index() * op.stride;
  }
  /// A cell that holds a number has been used before, and so is in the footprint.
  bool is_ready(std::uint32_t cell) const {
    return cell < window_.size() && window_[cell].is_known();
  }

  bool load(const QuickOp& op, std::uint32_t cell) {
    return is_ready(cell) && set(registers_[op.target], window_[cell]);
  }

  bool load_element(const QuickOp& op) {
    return is_in_bounds(op, in(op.second)) && load(op, cell(op, in(op.second)));
  }

  bool store(std::uint32_t cell, Value value) {
    if (!is_ready(cell) || !value.is_known()) return false;
    path_.changes_shared_data |= window_[cell] != value;
    return set(window_[cell], value);
  }

  bool passes(Value condition) {
    if (!condition.is_known() || condition.is_zero() || !reached_[pc()]) return false;
    ++op_;
    return true;
  }

  bool begins_round(const QuickOp& op) {
    if (env_.options.unwind || !registers_[op.target].is_zero() || !path_.passes_round_quickly())
      return false;
    ++op_;
    return true;
  }

  bool go(Pc target, bool leaves_loop) {
    if (leaves_loop) {
      path_.thread.pc() = pc();
      path_.leave_loops(env_.code.loop_depth(target));
    }
    op_ = code_ + target;
    return true;
  }

  const Environment& env_;
  Path& path_;
  const std::vector<bool>& reached_;
  Value* const registers_;
  const std::span<Value> window_;
  const QuickOp* const code_;
  const QuickOp* op_;
};

}  // namespace

[[gnu::flatten]] void Interpreter::run_quickly() {
  QuickLoop(env_, path_, context_.query.reached).run();
}

}  // namespace ainfc::explore
