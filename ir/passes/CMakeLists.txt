ainfc_library(ainfc_passes ainfc_ir)
target_link_libraries(ainfc_passes PRIVATE Boost::headers)
