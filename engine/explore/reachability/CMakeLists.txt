ainfc_library(ainfc_reachability ainfc_space Threads::Threads)
