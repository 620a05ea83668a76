find_package(antlr4-runtime CONFIG REQUIRED)
find_program(ANTLR4_PROGRAM antlr4 REQUIRED)
find_path(ANTLR4_HEADERS antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)

set(generated AinfLexer.cpp AinfLexer.h AinfParser.cpp AinfParser.h)
add_custom_command(
  OUTPUT ${generated}
  COMMAND ${ANTLR4_PROGRAM} -Dlanguage=Cpp -no-listener -Werror -package ainfc_grammar
          -o ${CMAKE_CURRENT_BINARY_DIR} Ainf.g4
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  DEPENDS Ainf.g4
  COMMENT "Generating the parser")

add_library(ainfc_grammar STATIC ${generated})
target_include_directories(ainfc_grammar SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR} ${ANTLR4_HEADERS})
target_compile_options(ainfc_grammar PRIVATE -fno-char8_t -w)
# The static runtime saves the dynamic linker's time at every start.
target_link_libraries(ainfc_grammar PUBLIC antlr4_static Threads::Threads)
