ainfc_python_test(manual_and_completion test_help.py)
ainfc_python_test(editors test_editors.py)
