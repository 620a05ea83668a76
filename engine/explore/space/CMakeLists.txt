ainfc_library(ainfc_space ainfc_step)
