find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS program_options)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(crosscheck ${sources})
target_link_libraries(crosscheck PRIVATE ainfc_driver ainfc_bmc ainfc_repair Boost::program_options)
ainfc_configure(crosscheck)

add_test(NAME crosscheck COMMAND crosscheck --count=500 --jobs=1)
