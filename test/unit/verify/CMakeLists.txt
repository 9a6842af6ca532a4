chrconf_unit_test(verify chrconf_verify chrconf_analysis chrconf_prolog chrconf_llvm_support)
target_compile_definitions(verify_test PRIVATE CHRCONF_CASES="${PROJECT_SOURCE_DIR}/test/cases")
