ainfc_unit_tests(repair_tests ainfc_repair ainfc_rewrite)

ainfc_python_test(repair_command test_command.py)
ainfc_python_test(repair_edits test_edits.py)
ainfc_python_test(repair_mutants mutants.py ${PROJECT_SOURCE_DIR}/samples/course)
ainfc_python_test(repair_golden golden.py)
ainfc_python_test(repair_queries test_queries.py)
