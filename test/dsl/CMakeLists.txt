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
