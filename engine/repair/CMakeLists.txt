find_package(Boost REQUIRED)

ainfc_library(ainfc_repair ainfc_engine ainfc_replay Boost::headers)
