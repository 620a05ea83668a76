ainfc_python_test(translation compare.py --count=60)
