include(CheckCXXSourceRuns)
find_package(Threads REQUIRED)
find_package(Python3 COMPONENTS Interpreter)

add_compile_options(-pedantic)
link_libraries(chr::chr)

# The engine's tests run under the sanitizers, wherever those work.
set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
list(JOIN sanitizers " " CMAKE_REQUIRED_FLAGS)
check_cxx_source_runs("int main() {}" CHRCONF_HAS_SANITIZERS)
unset(CMAKE_REQUIRED_FLAGS)

add_subdirectory(unit)

add_executable(dsl_limits_test limits.cpp)
target_compile_options(dsl_limits_test PRIVATE -O1)
target_link_libraries(dsl_limits_test PRIVATE GTest::gmock GTest::gtest_main)
add_test(NAME dsl.limits COMMAND dsl_limits_test)

if(NOT Python3_FOUND)
  message(WARNING "The tests of the rule language's errors are left out: they need Python.")
  return()
endif()

# chrconf_dsl_script(<test> <script> <argument>...)
function(chrconf_dsl_script test script)
  add_test(NAME dsl.${test}
           COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${script}.py ${ARGN})
endfunction()

# The language promises the same of both compilers, whichever builds the rest.
find_program(CHRCONF_TEST_GCC g++)
find_program(CHRCONF_TEST_CLANG clang++ HINTS ${LLVM_TOOLS_BINARY_DIR})
foreach(name GCC CLANG)
  string(TOLOWER ${name} suffix)
  if(CHRCONF_TEST_${name})
    foreach(script misuse large_program)
      chrconf_dsl_script(${script}.${suffix} ${script} ${CHRCONF_TEST_${name}}
                         ${PROJECT_SOURCE_DIR}/dsl/include)
    endforeach()
  endif()
endforeach()

set(other_compiler ${CMAKE_CXX_COMPILER})
if(CHRCONF_TEST_GCC)
  set(other_compiler ${CHRCONF_TEST_GCC})
endif()

if(NOT TARGET chrconf)
  chrconf_dsl_script(manual manual ${other_compiler})
  return()
endif()

chrconf_dsl_script(manual manual ${other_compiler} $<TARGET_FILE:chrconf>)
chrconf_dsl_script(shuffled_cases shuffled_cases ${CMAKE_CXX_COMPILER} $<TARGET_FILE:chrconf>
                   ${PROJECT_SOURCE_DIR}/test/cases)
find_program(CHRCONF_SWIPL swipl)
if(CHRCONF_SWIPL)
  chrconf_dsl_script(differential differential ${other_compiler} $<TARGET_FILE:chrconf>)
endif()
