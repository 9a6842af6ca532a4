# How chrconf's own code is compiled. None of this reaches a project that only uses the DSL.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Each exported symbol costs a look-up in every compiler run that loads the plugin.
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

if(CHRCONF_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  find_program(CHRCONF_CCACHE_PROGRAM ccache)
  if(CHRCONF_CCACHE_PROGRAM)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CHRCONF_CCACHE_PROGRAM})
  endif()
endif()

# Compiles a target's sources as one file. A small file spends most of its compile time on the
# standard library's headers and templates, and this pays for them once.
function(chrconf_unity target)
  if(CHRCONF_UNITY)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
endfunction()

# Gives each of these subfolders a unity file of its own, so that a large library builds in parallel.
function(chrconf_unity_groups target)
  get_target_property(sources ${target} SOURCES)
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP rest)
  foreach(folder ${ARGN})
    file(GLOB_RECURSE sources ${folder}/*.cpp)
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

add_compile_options(-Wall -Wextra -Wno-missing-field-initializers)
# A switch that forgets an operator would give it a wrong meaning, and so wrong proofs.
add_compile_options(-Werror=switch)
# With optimization, GCC 12 gives these warnings for correct code within std::string.
add_compile_options("$<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-restrict;-Wno-maybe-uninitialized>")
if(CHRCONF_WERROR)
  add_compile_options(-Werror)
endif()
