#pragma once

#include <map>
#include <string>

#include "tests/crosscheck/examination.hpp"

namespace ainfc::crosscheck {

/// The totals of a run.
class Tally {
 public:
  void add(const Record& record);
  std::size_t failures() const;
  void print() const;

 private:
  struct Row {
    std::size_t holds = 0;
    std::size_t fails = 0;
    std::map<std::string, std::size_t> undecided;  ///< By reason.
    double seconds = 0;
  };

  void print_row(std::string_view property) const;

  std::map<std::string, Row, std::less<>> rows_;
  std::map<std::string, std::size_t> verdicts_;
};

}  // namespace ainfc::crosscheck
