add_subdirectory(placement)
add_subdirectory(edits)

ainfc_library(ainfc_driver ainfc_frontend ainfc_edits ainfc_placement ainfc_replay ainfc_auto)
