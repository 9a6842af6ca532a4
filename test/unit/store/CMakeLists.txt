chrconf_unit_test(store chrconf_store chrconf_prolog chrconf_llvm_support)
target_compile_definitions(store_test PRIVATE CHRCONF_CASES="${PROJECT_SOURCE_DIR}/test/cases")
