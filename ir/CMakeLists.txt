find_package(Boost REQUIRED)

ainfc_library(ainfc_ir fmt::fmt)
target_link_libraries(ainfc_ir PRIVATE Boost::headers)

add_subdirectory(passes)
