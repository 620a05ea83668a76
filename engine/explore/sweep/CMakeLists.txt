ainfc_library(ainfc_sweep ainfc_space Threads::Threads)
