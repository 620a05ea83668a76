add_subdirectory(step)
add_subdirectory(space)
add_subdirectory(sweep)

ainfc_library(ainfc_explore ainfc_sweep)
