# The three hosts. Only the files in clang/ include Clang.
include(GNUInstallDirs)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}/bin>)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}/lib>)
set(CMAKE_SHARED_MODULE_PREFIX_CXX "")
add_link_options(LINKER:--gc-sections LINKER:--as-needed LINKER:-O1)

add_library(chrconf_hosts STATIC shared/Configuration.cpp shared/LineMarker.cpp shared/NoLint.cpp
                                 shared/OriginalComments.cpp)
target_link_libraries(chrconf_hosts PUBLIC chrconf_driver Threads::Threads)

add_library(chrconf_clang_host STATIC clang/TranslationUnit.cpp clang/VersionGuard.cpp)
target_link_libraries(chrconf_clang_host PUBLIC chrconf_hosts chrconf_cxx)
if(NOT LLVM_ENABLE_RTTI)
  target_compile_options(chrconf_clang_host PUBLIC -fno-rtti)
endif()

# A loadable module links no part of LLVM, exports nothing, and binds each function lazily. That
# makes it cheap to load, and lets it reach its version check even in a Clang that lacks some of its
# symbols.
function(chrconf_module target name source)
  add_library(${target} MODULE ${source})
  target_link_libraries(${target} PRIVATE chrconf_clang_host)
  target_link_options(${target} PRIVATE LINKER:-z,lazy
                      LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/clang/Module.map)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name})
  add_dependencies(hosts ${target})
endfunction()

add_custom_target(hosts)
chrconf_module(chrconf-plugin chrconf clang/Plugin.cpp)
if(CHRCONF_HAS_TIDY)
  chrconf_module(chrconf-tidy chrconf-tidy clang/Tidy.cpp)
else()
  message(WARNING "chrconf-tidy.so is left out: the headers of clang-tidy are missing.")
endif()

file(GLOB command_sources CONFIGURE_DEPENDS cli/*.cpp)
list(FILTER command_sources EXCLUDE REGEX "/Main.cpp$")
add_library(chrconf_command STATIC ${command_sources})
target_link_libraries(chrconf_command PUBLIC chrconf_hosts chrconf_prolog chrconf_verify)
chrconf_unity(chrconf_command)

# The command finds the DSL relative to itself, so the build tree has an include folder too.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/dsl/include/chr ${PROJECT_BINARY_DIR}/include/chr SYMBOLIC)
file(RELATIVE_PATH bin_to_include ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
execute_process(COMMAND ${LLVM_TOOLS_BINARY_DIR}/clang -print-resource-dir
                OUTPUT_VARIABLE resources OUTPUT_STRIP_TRAILING_WHITESPACE
                COMMAND_ERROR_IS_FATAL ANY)
set_property(SOURCE cli/InstallPaths.cpp PROPERTY COMPILE_DEFINITIONS
             CHRCONF_BIN_TO_INCLUDE="${bin_to_include}" CHRCONF_CLANG_RESOURCES="${resources}"
             CHRCONF_CLANG_DRIVER="${LLVM_TOOLS_BINARY_DIR}/clang++")

add_executable(chrconf cli/Main.cpp)
target_link_libraries(chrconf PRIVATE chrconf_command chrconf_llvm_support)

add_executable(chrconf-clang clang/BranchSelector.cpp clang/ClangFlags.cpp clang/ClangInvocation.cpp
               clang/CommandFinder.cpp clang/CxxJob.cpp clang/LexedSource.cpp clang/Main.cpp
               clang/SourceOverlay.cpp)
target_link_libraries(chrconf-clang PRIVATE chrconf_command chrconf_clang_host chrconf_clang)
chrconf_unity(chrconf-clang)
set_target_properties(chrconf-clang PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

add_dependencies(hosts chrconf chrconf-clang)
