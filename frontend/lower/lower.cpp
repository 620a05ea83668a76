#include "frontend/lower/lower.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/lower/expression_lowering.hpp"
#include "frontend/lower/function_lowering.hpp"

namespace ainfc::frontend {
namespace {

class ProgramLowering {
 public:
  explicit ProgramLowering(Model& model) : model_(model), context_{model} {}

  ir::Program run() {
    program_.files = model_.sources;
    program_.types = model_.types.all();
    program_.points = model_.points.points;
    declare_globals();
    program_.functions.resize(model_.functions.size());
    std::optional<AxiomWatch> watch = add_axioms();
    add_start(watch);
    context_.axioms = std::move(watch);
    for (const ast::Function* function : model_.functions) add_function(*function);
    return std::move(program_);
  }

 private:
  /// A constant that was folded into the code needs no memory.
  void declare_globals() {
    for (const auto& tree : model_.trees) {
      for (const auto& global : tree->globals) {
        if (global->constant && !global->is_address_taken) continue;
        context_.globals[global.get()] = static_cast<ir::GlobalId>(program_.globals.size());
        program_.globals.push_back(
            {global->name, global->type, global->is_const, {}, global->name_span});
      }
    }
  }

  void add_function(const ast::Function& function) {
    LoweredFunction lowered = lower_function(context_, function);
    program_.functions[*function.id] = std::move(lowered.code);
    if (!lowered.can_fall_off || function.result.type == ir::kVoidType || &function == model_.main)
      return;
    model_.report(
        {function.body->closing,
         fmt::format("`{}` can end here without a `return`, and then gives zero", function.name),
         "add a `return` with a value"},
        Severity::Warning);
  }

  ir::FunctionId add_generated(std::string name) {
    program_.functions.push_back({.name = std::move(name), .is_generated = true});
    return static_cast<ir::FunctionId>(program_.functions.size() - 1);
  }

  std::optional<AxiomWatch> add_axioms() {
    if (!model_.has_axioms()) return std::nullopt;
    AxiomWatch watch{add_generated("<axioms>"), std::vector<bool>(program_.globals.size())};
    CodeBuilder code(context_, program_.functions[watch.function]);
    ExpressionLowering exprs(context_, code);
    for (const auto& tree : model_.trees) {
      for (const ast::ExprPtr& axiom : tree->axioms) {
        code.free_temporaries();
        code.emit(ir::Assume{exprs.value(*axiom), true}, axiom->span);
      }
    }
    code.finish({}, {});
    watch_reads(watch);
    return watch;
  }

  /// A pointer can reach any global whose address is taken.
  void watch_reads(AxiomWatch& watch) const {
    bool reads_pointer = false;
    for (const ir::Block& block : program_.functions[watch.function].blocks) {
      for (const ir::Instruction& instruction : block.instructions) {
        const auto* load = std::get_if<ir::Load>(&instruction.operation);
        if (load && load->place.root == ir::Root::Global) watch.globals[load->place.base] = true;
        reads_pointer |= load && load->place.root == ir::Root::Pointer;
      }
    }
    watch.pointer_writes = reads_pointer;
    for (const auto& [global, id] : context_.globals) {
      if (!global->is_address_taken || global->is_const) continue;
      watch.pointer_writes |= watch.globals[id];
      if (reads_pointer) watch.globals[id] = true;
    }
  }

  void add_start(const std::optional<AxiomWatch>& watch) {
    program_.start = add_generated("<start>");
    ir::Function& start = program_.functions[program_.start];
    start.entry = static_cast<ir::PointId>(program_.points.size());
    program_.points.push_back({ir::PointKind::ThreadEntry, program_.start, model_.main->name_span});
    CodeBuilder code(context_, start);
    ExpressionLowering exprs(context_, code);
    for (const ast::Variable* global : model_.globals) {
      if (!context_.globals.contains(global)) continue;
      if (global->is_const && !global->initializer && !global->constant) {
        draw_unknown(code, exprs.variable_place(*global), global->name_span);
      } else {
        code.free_temporaries();
        exprs.initialize(*global, set_known_cells(*global));
      }
    }
    if (watch) code.emit(ir::Call{std::nullopt, watch->function, {}}, {});
    code.emit(ir::Call{std::nullopt, *model_.main->id, {}}, {});
    code.finish({}, {});
  }

  /// Returns the values that are left for the start function to compute.
  std::vector<ast::InitialValue> set_known_cells(const ast::Variable& global) {
    std::vector<std::int32_t>& cells = program_.globals[context_.globals.at(&global)].initial;
    if (global.constant) cells = {*global.constant};
    std::vector<ast::InitialValue> rest;
    std::uint32_t computed_end = 0;  // A designator can set a cell for a second time.
    for (const ast::InitialValue& part : global.initial_values) {
      const std::optional<std::int32_t> known = part.value->constant;
      if (!known || part.offset < computed_end) {
        rest.push_back(part);
        computed_end = std::max(computed_end, part.offset + program_.cells(part.type));
      } else if (*known != 0 || part.offset < cells.size()) {
        cells.resize(std::max<std::size_t>(cells.size(), part.offset + 1));
        cells[part.offset] = part.type == ir::kBoolType ? *known != 0 : *known;
      }
    }
    return rest;
  }

  void draw_unknown(CodeBuilder& code, const ir::Place& place, const ir::Span& span) {
    const ir::Type& type = program_.types[place.type];
    const auto draw_part = [&](std::uint32_t offset, ir::TypeId part) {
      draw_unknown(code, {place.root, place.base, place.offset + offset, {}, part}, span);
    };
    for (const ir::Field& field : type.fields) draw_part(field.offset, field.type);
    for (std::uint32_t i = 0; i < type.length; ++i)
      draw_part(i * program_.cells(type.element), type.element);
    if (!model_.types.is_number(place.type)) return;
    code.free_temporaries();
    const ir::Register drawn = code.temporary();
    code.emit(any_value(drawn, place.type), span);
    code.emit(ir::Store{place, ir::Operand::in(drawn)}, span);
  }

  Model& model_;
  LoweringContext context_;
  ir::Program program_;
};

}  // namespace

ir::Program lower(Model& model) { return ProgramLowering(model).run(); }

}  // namespace ainfc::frontend
