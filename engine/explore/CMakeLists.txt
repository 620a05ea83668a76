# Each folder builds on some of those above it.
add_subdirectory(base)
add_subdirectory(symbolic)
add_subdirectory(state)
add_subdirectory(interpret)
add_subdirectory(reduction)
add_subdirectory(space)
add_subdirectory(reachability)
add_subdirectory(search)
add_subdirectory(counterexample)
add_subdirectory(liveness)
add_subdirectory(survey)

ainfc_library(ainfc_explore ainfc_liveness ainfc_replay ainfc_survey)
