# Debian's cvc5 has no CMake package.
find_path(CVC5_INCLUDE_DIR cvc5/cvc5.h REQUIRED)
find_library(CVC5_LIBRARY cvc5 REQUIRED)

ainfc_library(ainfc_cvc5 ainfc_smt)
set_target_properties(ainfc_cvc5 PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(ainfc_cvc5 SYSTEM PRIVATE ${CVC5_INCLUDE_DIR})
target_link_libraries(ainfc_cvc5 PRIVATE ${CVC5_LIBRARY})

# The same code, for a program that loads it on demand.
add_library(ainfc_cvc5_module MODULE $<TARGET_OBJECTS:ainfc_cvc5>)
target_link_libraries(ainfc_cvc5_module PRIVATE ainfc_terms ${CVC5_LIBRARY})
set_target_properties(ainfc_cvc5_module PROPERTIES OUTPUT_NAME ainfc-cvc5
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
