add_subdirectory(step)
add_subdirectory(space)
add_subdirectory(sweep)
add_subdirectory(liveness)

ainfc_library(ainfc_explore ainfc_liveness)
