# chrconf_fuzzer(<name> <source> <library>...) makes a libFuzzer program in a build whose flags
# instrument the code for it. Any other build only compiles the source, so that it stays correct.
function(chrconf_fuzzer name source)
  if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
    add_executable(${name} ${source})
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name} OBJECT ${source})
  endif()
  target_link_libraries(${name} PRIVATE ${ARGN})
endfunction()

chrconf_fuzzer(prolog_fuzzer PrologFuzzer.cpp chrconf_prolog)
chrconf_fuzzer(proof_fuzzer ProofFuzzer.cpp chrconf_verify chrconf_llvm_support)
