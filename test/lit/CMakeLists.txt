find_package(Python3 COMPONENTS Interpreter)
find_program(lit NAMES lit.py lit llvm-lit NAMES_PER_DIR NO_CACHE
             HINTS ${LLVM_INSTALL_PREFIX}/build/utils/lit ${LLVM_INSTALL_PREFIX}/utils/lit
                   ${LLVM_TOOLS_BINARY_DIR})
if(NOT Python3_FOUND OR NOT lit OR NOT EXISTS ${LLVM_TOOLS_BINARY_DIR}/FileCheck)
  message(WARNING "The lit tests are left out: they need Python, lit and FileCheck "
                  "(Debian: llvm-${LLVM_VERSION_MAJOR}-tools).")
  return()
endif()

configure_file(support/lit.site.cfg.py.in lit.site.cfg.py @ONLY)
configure_file(support/lit.in ${PROJECT_BINARY_DIR}/bin/lit @ONLY
               FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE)

add_test(NAME lit COMMAND ${PROJECT_BINARY_DIR}/bin/lit ${CMAKE_CURRENT_SOURCE_DIR})
cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
set_tests_properties(lit PROPERTIES PROCESSORS ${cores})
