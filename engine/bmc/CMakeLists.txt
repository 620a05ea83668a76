ainfc_library(ainfc_bmc ainfc_engine ainfc_smt)
