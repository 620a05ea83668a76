cmake_minimum_required(VERSION 3.25)
project(ainfc VERSION 0.1.0 DESCRIPTION "Checks and repairs models of concurrent programs"
        LANGUAGES CXX)

option(AINFC_TESTS "Build the tests" OFF)
option(AINFC_FUZZ "Build the fuzzers, and all else with sanitizers; needs Clang" OFF)
option(AINFC_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(cmake/Targets.cmake)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

if(AINFC_FUZZ)
  add_compile_options(-O1 -gline-tables-only -fsanitize=fuzzer-no-link,address,undefined
                      -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
  add_subdirectory(fuzz)
endif()

add_subdirectory(ir)
add_subdirectory(grammar)
add_subdirectory(stdlib)
add_subdirectory(frontend)
add_subdirectory(engine)
add_subdirectory(driver)
add_subdirectory(cli)

if(AINFC_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
