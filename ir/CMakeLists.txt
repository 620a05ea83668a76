ainfc_library(ainfc_ir fmt::fmt)
