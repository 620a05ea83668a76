#include "driver/verifiers.hpp"

#include "engine/explore/explore.hpp"

namespace ainfc::driver {

std::unique_ptr<engine::Verifier> make_verifier(const ir::Program& program,
                                                const EngineOptions& options,
                                                engine::Budget& budget) {
  return explore::make_verifier(program, options.search, budget);
}

}  // namespace ainfc::driver
