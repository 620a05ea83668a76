#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ainfc::frontend {

/// "did you mean ...?" with the candidate that is spelt most like `word`; empty if none is close.
std::string did_you_mean(std::string_view word, const std::vector<std::string_view>& candidates);

/// Says which import would bring in `name`; empty if the stdlib does not offer it.
std::string import_advice(std::string_view name);

}  // namespace ainfc::frontend
