ainfc_python_test(scripts test_scripts.py)
ainfc_python_test(layers test_layers.py)
set_tests_properties(layers PROPERTIES LABELS quick)
