find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(ainfc_benchmarks ${sources})
target_link_libraries(ainfc_benchmarks PRIVATE ainfc_driver benchmark::benchmark_main)
target_compile_definitions(ainfc_benchmarks PRIVATE AINFC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
ainfc_configure(ainfc_benchmarks)
