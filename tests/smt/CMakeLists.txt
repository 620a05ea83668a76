ainfc_unit_tests(smt_tests ainfc_smt)
