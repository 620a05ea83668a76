ainfc_library(ainfc_passes ainfc_ir)
