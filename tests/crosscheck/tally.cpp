#include "tests/crosscheck/tally.hpp"

#include <fmt/core.h>

namespace ainfc::crosscheck {

void Tally::add(const Record& record) {
  Row& row = rows_[record.property];
  row.seconds += record.seconds;
  if (record.standing == Standing::Fails) ++row.fails;
  if (record.standing == Standing::Undecided) ++row.undecided[record.note];
  if (record.standing != Standing::Holds) return;
  ++row.holds;
  if (record.property == kOracle) ++verdicts_[record.note];
}

std::size_t Tally::failures() const {
  std::size_t failures = 0;
  for (const auto& [property, row] : rows_) failures += row.fails;
  return failures;
}

void Tally::print() const {
  fmt::print("\n{:20}{:>8}\n", "oracle's verdict", "models");
  for (const auto& [verdict, models] : verdicts_) fmt::print("{:20}{:8}\n", verdict, models);
  fmt::print("\n{:20}{:>8}{:>7}{:>9}  undecided\n", "property", "holds", "fails", "seconds");
  print_row(kOracle);
  for (const Property& property : properties()) print_row(property.name);
}

void Tally::print_row(std::string_view property) const {
  const auto entry = rows_.find(property);
  if (entry == rows_.end()) return;
  const Row& row = entry->second;
  fmt::print("{:20}{:8}{:7}{:9.1f}", property, row.holds, row.fails, row.seconds);
  for (const auto& [reason, models] : row.undecided) fmt::print("  {}: {}", reason, models);
  fmt::print("\n");
}

}  // namespace ainfc::crosscheck
