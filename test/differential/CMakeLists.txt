find_package(Python3 COMPONENTS Interpreter)
find_program(CHRCONF_SWIPL swipl)
if(NOT Python3_FOUND OR NOT CHRCONF_SWIPL)
  message(STATUS "The differential test is left out: it needs Python and SWI-Prolog.")
  return()
endif()

add_test(NAME differential
         COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/run.py
                 --chrconf $<TARGET_FILE:chrconf> --swipl ${CHRCONF_SWIPL}
                 --compiler ${CMAKE_CXX_COMPILER})

add_executable(run_on_machine RunOnMachine.cpp)
target_link_libraries(run_on_machine PRIVATE chrconf_prolog)
set(agreement Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/agreement.py
              --machine $<TARGET_FILE:run_on_machine> --swipl ${CHRCONF_SWIPL})
add_test(NAME agreement.goals COMMAND ${agreement} --goals ${CMAKE_CURRENT_SOURCE_DIR}/goals.txt)
add_test(NAME agreement.programs COMMAND ${agreement})
