ainfc_unit_tests(bmc_tests ainfc_auto ainfc_frontend ainfc_replay)

ainfc_python_test(bmc_commands commands_test.py)
