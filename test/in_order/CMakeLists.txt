find_package(Python3 COMPONENTS Interpreter)
if(NOT Python3_FOUND)
  return()
endif()

set(cases ${PROJECT_SOURCE_DIR}/test/cases/in_order)
foreach(script cases witnesses seeded_faults)
  add_test(NAME in-order.${script}
           COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${script}.py
                   $<TARGET_FILE:chrconf> ${cases})
  set_tests_properties(in-order.${script} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()
