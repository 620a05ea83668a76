foreach(topic usage check run limits files)
  ainfc_python_test(cli_${topic} test_${topic}.py)
endforeach()
