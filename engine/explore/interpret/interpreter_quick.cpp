#include "engine/explore/interpret/interpreter.hpp"

// A tuned copy of the commonest cases of the interpreter, for steps that compute a lot. It takes an
// instruction only if all its operands are known numbers, nothing fails, and all that the
// interpreter would note about it has been noted before. Otherwise it changes nothing and stops.
namespace ainfc::explore {
namespace {

class QuickLoop {
 public:
  QuickLoop(const Environment& env, Path& path, const std::vector<bool>& reached)
      : env_(env),
        path_(path),
        reached_(reached),
        registers_(path.thread.top_registers()),
        window_(path.draft.window().data()),
        may_use_memory_(path.visibility == Visibility::Any &&
                        (path.thread.strong_depth == 0 || path.has_touched)),
        pc_(path.thread.pc()) {}

  void run() {
    for (const QuickOp* const code = env_.quick.data(); step(code[pc_]);) {
    }
    path_.thread.pc() = pc_;
  }

 private:
  [[gnu::always_inline]] bool step(const QuickOp& op) {
    switch (op.kind) {
      using enum QuickOp::Kind;
      case Move: return set(registers_[op.target], get(op.first));
      case Add: return compute(op, ir::BinaryOp::Add);
      case Subtract: return compute(op, ir::BinaryOp::Sub);
      case Divide: return compute(op, ir::BinaryOp::Div);
      case Compare: return compare(op);
      case Arithmetic: return compute(op, op.op);
      case LoadRegister:
        return is_in_bounds(op) && set(registers_[op.target], registers_[cell(op)]);
      case StoreRegister: return is_in_bounds(op) && set(registers_[cell(op)], get(op.first));
      case LoadGlobal: return is_ready(op) && set(registers_[op.target], window_[cell(op)]);
      case StoreGlobal: return is_ready(op) && store(window_[cell(op)], get(op.first));
      case Assert: return passes(op);
      case Round: return begins_round(op);
      case Jump: return go(op, op.target);
      case Branch: return branch(op);
      case Other: break;
    }
    return false;
  }

  Value get(ir::Operand operand) const {
    return operand.is_register ? registers_[operand.reg()] : Value::known(operand.value);
  }

  bool set(Value& target, Value value) {
    target = value;
    ++pc_;
    return true;
  }

  [[gnu::always_inline]] bool compute(const QuickOp& op, ir::BinaryOp operation) {
    const Value left = get(op.first);
    const Value right = get(op.second);
    if (!left.is_known() || !right.is_known()) return false;
    const ir::ArithmeticResult result = ir::evaluate(operation, left.number(), right.number());
    return result.fault == ir::ArithmeticFault::None &&
           set(registers_[op.target], Value::known(result.value));
  }

  /// A branch or an assert mostly follows, and is taken without another dispatch.
  [[gnu::always_inline]] bool compare(const QuickOp& op) {
    const Value left = get(op.first);
    const Value right = get(op.second);
    if (!left.is_known() || !right.is_known()) return false;
    const int order =
        (left.number() >= right.number() ? 1 : 0) + (left.number() > right.number() ? 1 : 0);
    set(registers_[op.target], Value::known(op.holds_for >> order & 1));
    const QuickOp& next = (&op)[1];
    if (next.kind == QuickOp::Kind::Branch) return branch(next);
    return next.kind != QuickOp::Kind::Assert || passes(next);
  }

  [[gnu::always_inline]] bool branch(const QuickOp& op) {
    const Value condition = get(op.first);
    return condition.is_known() && (condition.is_zero() ? go(op, op.base) : go(op, op.target));
  }

  bool is_in_bounds(const QuickOp& op) const {
    return get(op.second).is_known() && get(op.second).index() < op.length;
  }
  std::uint32_t cell(const QuickOp& op) const {
    return op.base + get(op.second).index() * op.stride;
  }
  /// A cell that holds a number has been used before, and so is in the footprint.
  bool is_ready(const QuickOp& op) const {
    return may_use_memory_ && is_in_bounds(op) && window_[cell(op)].is_known();
  }

  bool store(Value& target, Value value) {
    if (!value.is_known()) return false;
    if (target != value) path_.changes_shared_data = true;
    return set(target, value);
  }

  bool passes(const QuickOp& op) {
    if (!get(op.first).is_known() || get(op.first).is_zero() || !reached_[pc_]) return false;
    ++pc_;
    return true;
  }

  bool begins_round(const QuickOp& op) {
    if (env_.options.unwind || !registers_[op.target].is_zero() || !path_.passes_round_quickly())
      return false;
    ++pc_;
    return true;
  }

  bool go(const QuickOp& op, Pc target) {
    if (op.leaves_loop && env_.code.loop_depth(target) < env_.code.loop_depth(pc_)) {
      path_.thread.pc() = pc_;
      path_.leave_loops(env_.code.loop_depth(target));
    }
    pc_ = target;
    return true;
  }

  const Environment& env_;
  Path& path_;
  const std::vector<bool>& reached_;
  Value* const registers_;
  Value* const window_;
  const bool may_use_memory_;
  Pc pc_;
};

}  // namespace

[[gnu::flatten]] void Interpreter::run_quickly() {
  QuickLoop(env_, path_, context_.query.reached).run();
}

}  // namespace ainfc::explore
