#include "engine/replay/names.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/replay/evaluator.hpp"

namespace ainfc::replay {
namespace {

bool is_aggregate(const ir::Type& type) {
  return type.kind == ir::TypeKind::Array || type.kind == ir::TypeKind::Struct;
}

bool wants_space(const std::string& left, const std::string& right) {
  return !left.empty() && !right.empty() && !left.ends_with(' ') && !right.starts_with(' ');
}

}  // namespace

Names::Names(const ir::Program& program, const State& state) : program_(program), state_(state) {
  for (const ir::Function& function : program.functions) {
    has_ghost_threads_ |= function.is_ghost && function.entry;
  }
}

std::string Names::thread(engine::ThreadId id) const {
  if (id == 0) return "main";
  const ir::Function& function = program_.functions[state_.threads[id].function];
  if (function.is_ghost) return function.name;
  const auto earlier = std::span(state_.threads).first(has_ghost_threads_ ? id : 0);
  const auto ghosts = std::ranges::count_if(
      earlier, [&](const Thread& each) { return program_.functions[each.function].is_ghost; });
  return fmt::format("{}#{}", function.name, id - ghosts);
}

Part Names::object(ObjectId id) const {
  const Object& object = state_.objects[id];
  if (object.origin == nullptr) {
    const ir::Global& global = program_.globals[id];
    return {global.name, global.type,
            global.is_ghost || program_.in_stdlib(global.span) ||
                program_.types[global.type].is_library};
  }
  const ir::TypeId type = object.origin->type;
  if (object.is_on_heap()) {
    return {fmt::format("{}#{}", program_.types[type].name, object.ordinal), type};
  }
  return {fmt::format("{}::{}", thread(object.creator), object.origin->name), type};
}

Part Names::target(Value pointer, ir::TypeId type) const {
  return part_of(object(pointer.object()), pointer.offset(), type);
}

Part Names::part_of(Part whole, std::uint32_t offset, ir::TypeId type) const {
  while (whole.type != type && program_.cells(whole.type) > 0) {
    const ir::Type& outer = program_.types[whole.type];
    if (!is_aggregate(outer)) break;
    if (outer.is_library && whole.library_object.empty()) whole.library_object = whole.name;
    whole.is_internal = whole.is_internal || outer.is_library;
    if (outer.kind == ir::TypeKind::Array) {
      const std::uint32_t stride = program_.cells(outer.element);
      whole.name += fmt::format("[{}]", offset / stride);
      whole.type = outer.element;
      offset %= stride;
    } else {
      const auto after = std::ranges::upper_bound(outer.fields, offset, {}, &ir::Field::offset);
      const ir::Field& field = *std::prev(after);
      whole.name += "." + field.name;
      whole.type = field.type;
      offset -= field.offset;
    }
  }
  return whole;
}

std::string Names::scalar(Value value, ir::TypeId type) const {
  const ir::Type& info = program_.types[type];
  if (value.is_handle()) return thread(value.thread());
  if (value.is_pointer()) {
    const Part part = target(value, info.element);
    const Object& whole = state_.objects[value.object()];
    return whole.is_on_heap() && part.type == whole.origin->type ? part.name : "&" + part.name;
  }
  if (info.kind == ir::TypeKind::Pointer) return "NULL";
  if (info.kind == ir::TypeKind::Thread) return "unset";
  if (info.kind == ir::TypeKind::Bool) return value.is_true() ? "true" : "false";
  const auto named = std::ranges::find(info.enumerators, value.number(), &ir::Enumerator::value);
  return named == info.enumerators.end() ? std::to_string(value.number()) : named->name;
}

std::string Names::data(std::span<const Value> cells, ir::TypeId type,
                        std::uint32_t most_cells) const {
  std::string text;
  append_data(text, cells, type, most_cells);
  return text;
}

void Names::append_data(std::string& text, std::span<const Value> cells, ir::TypeId type,
                        std::uint32_t& cells_left) const {
  const ir::Type& info = program_.types[type];
  if (!is_aggregate(info)) {
    text += scalar(cells.front(), type);
    --cells_left;
    return;
  }
  const bool is_array = info.kind == ir::TypeKind::Array;
  text += '{';
  for (std::size_t i = 0; i < (is_array ? info.length : info.fields.size()); ++i) {
    if (i > 0) text += ", ";
    if (cells_left == 0) {
      text += "...";
      break;
    }
    if (is_array) {
      append_data(text, cells.subspan(i * program_.cells(info.element)), info.element, cells_left);
    } else {
      text += info.fields[i].name + " = ";
      append_data(text, cells.subspan(info.fields[i].offset), info.fields[i].type, cells_left);
    }
  }
  text += '}';
}

std::string Names::call(ir::FunctionId callee, std::span<const Value> arguments) const {
  const ir::Function& function = program_.functions[callee];
  std::string list;
  for (const ir::Local& local : function.locals) {
    if (local.first >= function.parameter_cells) break;
    list += (list.empty() ? "" : ", ") + data(arguments.subspan(local.first), local.type);
  }
  return fmt::format("{}({})", function.name, list);
}

std::string Names::printed(const ir::Print& print, const Frame& frame) const {
  constexpr std::uint32_t kCellsPrinted = 1'000;
  std::string line;
  for (const ir::PrintItem& item : print.items) {
    std::string text = item.text;
    if (item.value) {
      std::vector<Value> cells(program_.cells(item.type));
      for (std::uint32_t i = 0; i < cells.size(); ++i) cells[i] = value_of(frame, *item.value, i);
      text = data(cells, item.type, kCellsPrinted);
    }
    line += wants_space(line, text) ? " " + text : text;
  }
  if (line.ends_with('\n')) line.pop_back();
  return line;
}

}  // namespace ainfc::replay
