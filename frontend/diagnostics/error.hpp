#pragma once

#include <exception>
#include <string>
#include <utility>

#include "ir/source.hpp"

namespace ainfc::frontend {

/// A mistake in a model. It is thrown inside the front end, and leaves it as a Diagnostic.
struct ModelError : std::exception {
  ModelError() = default;
  ModelError(const ir::Span& where, std::string what, std::string advice = {})
      : span(where), message(std::move(what)), hint(std::move(advice)) {}

  const char* what() const noexcept override { return message.c_str(); }

  ir::Span span;
  std::string message;  ///< Empty if it only follows from a mistake that was reported already.
  std::string hint;
};

}  // namespace ainfc::frontend
