ainfc_library(ainfc_engine ainfc_ir)

add_subdirectory(replay)
add_subdirectory(smt)
add_subdirectory(explore)
add_subdirectory(bmc)
add_subdirectory(auto)
add_subdirectory(repair)
