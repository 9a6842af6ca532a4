find_package(Python3 COMPONENTS Interpreter)
if(NOT Python3_FOUND OR NOT CHRCONF_INSTALL)
  return()
endif()

foreach(suite Installed Fetched DslOnly Package)
  add_test(NAME install.${suite}
           COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/test_install.py ${suite})
  set(environment CHRCONF_BUILD=${PROJECT_BINARY_DIR} CHRCONF_LLVM_BIN=${LLVM_TOOLS_BINARY_DIR})
  set_tests_properties(install.${suite} PROPERTIES ENVIRONMENT "${environment}")
endforeach()
