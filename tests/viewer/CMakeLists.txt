ainfc_python_test(viewer test_viewer.py)
