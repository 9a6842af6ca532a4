# It is built with the hosts, since the lit tests use it too.
add_executable(run-told RunTold.cpp)
target_compile_options(run-told PRIVATE -O0 $<$<NOT:$<BOOL:${LLVM_ENABLE_RTTI}>>:-fno-rtti>)
target_link_libraries(run-told PRIVATE chrconf_analysis chrconf_cxx chrconf_clang)
execute_process(COMMAND ${LLVM_TOOLS_BINARY_DIR}/clang -print-resource-dir
                OUTPUT_VARIABLE resources OUTPUT_STRIP_TRAILING_WHITESPACE
                COMMAND_ERROR_IS_FATAL ANY)
target_compile_definitions(run-told PRIVATE CLANG_DRIVER="${LLVM_TOOLS_BINARY_DIR}/clang++"
                                            CLANG_RESOURCES="${resources}")
set_target_properties(run-told PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}/bin>)
add_dependencies(hosts run-told)

find_package(Python3 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME engine.agreement
           COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/agreement.py
                   ${LLVM_TOOLS_BINARY_DIR}/clang++ $<TARGET_FILE:run-told>)
endif()
