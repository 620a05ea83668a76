# Embeds the modules: modules.inc lists each one's name and text.
file(GLOB modules CONFIGURE_DEPENDS *.ainf)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${modules})
set(entries "")
foreach(module IN LISTS modules)
  cmake_path(GET module STEM name)
  file(READ ${module} text)
  string(APPEND entries "StdlibModule{\"${name}\", R\"ainf(${text})ainf\"},\n")
endforeach()
file(CONFIGURE OUTPUT include/stdlib/modules.inc CONTENT "@entries@" @ONLY)

add_library(ainfc_stdlib INTERFACE)
target_include_directories(ainfc_stdlib INTERFACE ${CMAKE_CURRENT_BINARY_DIR}/include)
