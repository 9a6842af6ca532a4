chrconf_library(cxx chrconf_ir chrconf_llvm_headers)
target_include_directories(chrconf_cxx SYSTEM PRIVATE ${PROJECT_SOURCE_DIR}/dsl/include)

# Clang's headers take far longer to compile than any file here, so this library is always a unity
# build.
set_target_properties(chrconf_cxx PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
