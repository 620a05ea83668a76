file(GLOB_RECURSE models CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     ${PROJECT_SOURCE_DIR}/samples/*.ainf ${PROJECT_SOURCE_DIR}/tests/models/*.ainf)

foreach(model IN LISTS models)
  # A test model that expects nothing is there to be imported. A sample always has to say.
  file(STRINGS ${PROJECT_SOURCE_DIR}/${model} expectations REGEX "^// expect ")
  if(expectations OR model MATCHES "^samples/")
    ainfc_python_test(${model} run_models.py ${PROJECT_SOURCE_DIR}/${model})
  endif()
endforeach()

ainfc_python_test(model_runner test_run_models.py)
