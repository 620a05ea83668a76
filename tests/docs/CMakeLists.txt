file(GLOB_RECURSE pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     ${PROJECT_SOURCE_DIR}/docs/*.md ${PROJECT_SOURCE_DIR}/samples/*.md)
file(GLOB front_page CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/*.md)

foreach(page IN LISTS front_page pages)
  ainfc_python_test(${page} run_pages.py ${PROJECT_SOURCE_DIR}/${page})
endforeach()

ainfc_python_test(page_runner test_run_pages.py)
