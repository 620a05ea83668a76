# Debian's cvc5 has no CMake package.
find_path(CVC5_INCLUDE_DIR cvc5/cvc5.h REQUIRED)
find_library(CVC5_LIBRARY cvc5 REQUIRED)

ainfc_library(ainfc_smt ainfc_engine)
target_include_directories(ainfc_smt SYSTEM PRIVATE ${CVC5_INCLUDE_DIR})
target_link_libraries(ainfc_smt PRIVATE ${CVC5_LIBRARY})
