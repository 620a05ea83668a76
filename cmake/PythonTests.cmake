# The system's interpreter comes first: a version manager's wrapper slows every test down.
find_program(AINFC_PYTHON python3 HINTS /usr/bin REQUIRED)

# ainfc_python_test(NAME SCRIPT ARGUMENT...): a test that can import tests/support.
function(ainfc_python_test name script)
  add_test(NAME ${name} COMMAND ${AINFC_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${ARGN})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT
    "PYTHONPATH=${PROJECT_SOURCE_DIR}/tests;AINFC=${PROJECT_BINARY_DIR}/ainfc")
endfunction()
