# The settings that all of the project's own code is compiled with.
function(ainfc_configure target)
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers
                         $<$<BOOL:${AINFC_WERROR}>:-Werror>
                         # g++ 12 misjudges std::string and std::optional when it optimises.
                         $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-maybe-uninitialized>)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# ainfc_library(NAME DEPENDENCY...): one library from the sources of the current folder.
function(ainfc_library name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC ${ARGN})
  ainfc_configure(${name})
endfunction()

# ainfc_unit_tests(NAME DEPENDENCY...): one GoogleTest program from the current folder.
function(ainfc_unit_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE ${ARGN} GTest::gtest_main)
  # In a unity build, g++ takes a file with a fixture for a header.
  target_compile_options(${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  target_compile_definitions(${name} PRIVATE AINFC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  ainfc_configure(${name})
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES LABELS quick)
endfunction()
