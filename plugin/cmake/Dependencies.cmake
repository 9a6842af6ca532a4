# Finds LLVM, Clang and Z3, and offers them as targets:
#
#   chrconf_llvm_headers    the headers of LLVM and Clang; a plugin gets the code from its host
#   chrconf_llvm_support    LLVM Support, linked statically, for a program that parses no C++
#   chrconf_clang           the shared libraries of Clang and LLVM
#   chrconf_z3              Z3

set(CHRCONF_CLANG clang CACHE STRING "The Clang to build the plugin for: a name or a path")

# A plugin works only in the Clang whose headers it was built with, so ask that Clang where it lives.
if(NOT CHRCONF_CLANG STREQUAL CHRCONF_CONFIGURED_CLANG AND DEFINED CHRCONF_CONFIGURED_CLANG)
  unset(LLVM_DIR CACHE)
endif()
set(CHRCONF_CONFIGURED_CLANG ${CHRCONF_CLANG} CACHE INTERNAL "")
if(NOT LLVM_DIR)
  execute_process(COMMAND ${CHRCONF_CLANG} -dumpversion
                  OUTPUT_VARIABLE clang_version OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  execute_process(COMMAND ${CHRCONF_CLANG} -print-resource-dir
                  OUTPUT_VARIABLE clang_resources OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(NOT clang_version MATCHES "^([0-9]+)")
    message(FATAL_ERROR
      "Cannot run '${CHRCONF_CLANG}'. Install Clang 14 or later, name one with "
      "-DCHRCONF_CLANG=clang-19, or pass -DCHRCONF_TOOLS=OFF to use only the DSL.")
  endif()
  set(clang_major ${CMAKE_MATCH_1})
  get_filename_component(clang_prefix ${clang_resources}/../../.. ABSOLUTE)
  set(llvm_hints ${clang_prefix} /usr/lib/llvm-${clang_major} /usr/lib64/llvm${clang_major})
endif()
find_package(LLVM CONFIG QUIET HINTS ${llvm_hints} NO_DEFAULT_PATH)
if(NOT LLVM_FOUND)
  find_package(LLVM CONFIG QUIET)
endif()
if(NOT LLVM_FOUND OR (clang_major AND NOT LLVM_VERSION_MAJOR EQUAL clang_major))
  unset(LLVM_DIR CACHE)
  message(FATAL_ERROR
    "The development files of LLVM ${clang_major} are missing (Debian: llvm-${clang_major}-dev). "
    "Install them, set LLVM_DIR, or pass -DCHRCONF_TOOLS=OFF to use only the DSL.")
endif()
if(LLVM_VERSION_MAJOR LESS 14)
  message(FATAL_ERROR "chrconf needs LLVM 14 or later, and found ${LLVM_PACKAGE_VERSION}.")
endif()
message(STATUS "Building for Clang ${LLVM_PACKAGE_VERSION} in ${LLVM_INSTALL_PREFIX}")

# These paths depend on LLVM_DIR, which may change, so they are not cached.
find_path(clang_headers clang/AST/ASTContext.h PATHS ${LLVM_INCLUDE_DIRS} NO_DEFAULT_PATH NO_CACHE)
find_path(tidy_headers clang-tidy/ClangTidyCheck.h PATHS ${LLVM_INCLUDE_DIRS}
          NO_DEFAULT_PATH NO_CACHE)
find_library(clang_library
             NAMES clang-cpp libclang-cpp.so.${LLVM_VERSION_MAJOR}
                   libclang-cpp.so.${LLVM_VERSION_MAJOR}.${LLVM_VERSION_MINOR}
             PATHS ${LLVM_LIBRARY_DIRS} NO_DEFAULT_PATH NO_CACHE)
if(NOT clang_headers OR NOT clang_library)
  message(FATAL_ERROR "The headers or the library of Clang ${LLVM_VERSION_MAJOR} are missing "
                      "(Debian: libclang-${LLVM_VERSION_MAJOR}-dev).")
endif()

set(CHRCONF_HAS_TIDY ${tidy_headers})

add_library(chrconf_llvm_headers INTERFACE)
target_include_directories(chrconf_llvm_headers SYSTEM INTERFACE ${LLVM_INCLUDE_DIRS})

# LLVM's CMake package links these libraries without checking that they exist, and Debian's package
# does not install them.
get_target_property(support_libraries LLVMSupport INTERFACE_LINK_LIBRARIES)
foreach(library ${support_libraries})
  if(library MATCHES "::" AND NOT TARGET ${library})
    message(FATAL_ERROR "LLVM needs ${library}, which is missing "
                        "(Debian: zlib1g-dev, libzstd-dev and libncurses-dev).")
  endif()
endforeach()

add_library(chrconf_llvm_support INTERFACE)
target_link_libraries(chrconf_llvm_support INTERFACE chrconf_llvm_headers LLVMSupport)

add_library(chrconf_clang INTERFACE)
target_link_libraries(chrconf_clang INTERFACE chrconf_llvm_headers ${clang_library})
if(TARGET LLVM)
  target_link_libraries(chrconf_clang INTERFACE LLVM)
endif()

find_path(CHRCONF_Z3_INCLUDE_DIR z3++.h PATH_SUFFIXES z3)
find_library(CHRCONF_Z3_LIBRARY z3)
if(NOT CHRCONF_Z3_INCLUDE_DIR OR NOT CHRCONF_Z3_LIBRARY)
  message(FATAL_ERROR "Z3 is missing (Debian: libz3-dev). Install it, or pass "
                      "-DCHRCONF_TOOLS=OFF to use only the DSL.")
endif()
add_library(chrconf_z3 INTERFACE)
target_include_directories(chrconf_z3 SYSTEM INTERFACE ${CHRCONF_Z3_INCLUDE_DIR})
target_link_libraries(chrconf_z3 INTERFACE ${CHRCONF_Z3_LIBRARY})

find_package(Threads REQUIRED)
