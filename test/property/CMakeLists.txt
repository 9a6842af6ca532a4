chrconf_unit_test(property chrconf_verify chrconf_analysis chrconf_prolog chrconf_llvm_support)
# The naive interpreter takes much of the time.
target_compile_options(property_test PRIVATE -O1)
