# chrconf_check(<target> [WARN_ONLY] [OPTIONS <name>[=<value>]...])
#
# Checks the CHR programs of each C++ source of <target> whenever it is compiled. A finding fails
# the build, unless WARN_ONLY is given. Under the Clang that chrconf was built for it uses the
# plugin; under any other compiler the command line wraps each compilation.
#
# An installed package sets the global properties CHRCONF_PLUGIN, CHRCONF_COMMAND and
# CHRCONF_CLANG_MAJOR. A source tree sets CHRCONF_SOURCE and CHRCONF_BINARY, and the tools are then
# built on first use.

include_guard(GLOBAL)
cmake_policy(PUSH)
cmake_policy(VERSION 3.21)

function(_chrconf_compiler_major out)
  set(${out} "" PARENT_SCOPE)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^[0-9]+")
    set(${out} ${CMAKE_MATCH_0} PARENT_SCOPE)
  endif()
endfunction()

# The tools are a build of their own, because they run inside the compiler: the flags of the project
# under check, such as a sanitizer or another target, must not reach them.
function(_chrconf_build_tools source binary)
  _chrconf_compiler_major(major)
  set(headers "")
  if(major)
    execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-resource-dir
                    OUTPUT_VARIABLE resources OUTPUT_STRIP_TRAILING_WHITESPACE)
    get_filename_component(headers "${resources}/../../../include/clang/AST" ABSOLUTE)
  endif()
  if(headers AND EXISTS "${headers}")
    set(options "-DCHRCONF_CLANG=${CMAKE_CXX_COMPILER}")
    set(targets chrconf-plugin)
    set_property(GLOBAL PROPERTY CHRCONF_CLANG_MAJOR ${major})
  else()
    set(options "")
    if(CHRCONF_CLANG)
      set(options "-DCHRCONF_CLANG=${CHRCONF_CLANG}")
    endif()
    set(targets chrconf chrconf-clang)
  endif()
  if(NOT CMAKE_CROSSCOMPILING)
    list(APPEND options "-DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}")
  endif()

  cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
  include(ExternalProject)
  ExternalProject_Add(chrconf_tools
    SOURCE_DIR "${source}"
    PREFIX "${binary}/tools-steps"
    BINARY_DIR "${binary}/tools"
    CMAKE_ARGS ${options} -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS= -DCMAKE_EXE_LINKER_FLAGS=
               -DCMAKE_MODULE_LINKER_FLAGS= -DCHRCONF_TESTS=OFF -DCHRCONF_INSTALL=OFF
    BUILD_COMMAND ${CMAKE_COMMAND} --build . --config Release --parallel ${cores}
                  --target ${targets}
    BUILD_ALWAYS ON
    INSTALL_COMMAND ""
    EXCLUDE_FROM_ALL ON)
  set_property(GLOBAL PROPERTY CHRCONF_PLUGIN "${binary}/tools/lib/chrconf.so")
  set_property(GLOBAL PROPERTY CHRCONF_COMMAND "${binary}/tools/bin/chrconf")
endfunction()

function(chrconf_check target)
  cmake_parse_arguments(PARSE_ARGV 1 arg WARN_ONLY "" OPTIONS)
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "chrconf_check: unknown arguments '${arg_UNPARSED_ARGUMENTS}'; the form is "
                        "chrconf_check(<target> [WARN_ONLY] [OPTIONS <name>[=<value>]...])")
  endif()
  if(NOT TARGET ${target})
    message(FATAL_ERROR "chrconf_check: '${target}' is not a target")
  endif()
  get_target_property(aliased ${target} ALIASED_TARGET)
  if(aliased)
    set(target ${aliased})
  endif()
  get_target_property(type ${target} TYPE)
  get_target_property(imported ${target} IMPORTED)
  if(imported OR type MATCHES "INTERFACE_LIBRARY|UTILITY")
    message(FATAL_ERROR "chrconf_check: '${target}' compiles nothing; check a target that uses it")
  endif()
  get_target_property(checked ${target} CHRCONF_CHECKED)
  if(checked)
    message(FATAL_ERROR "chrconf_check: '${target}' is checked already")
  endif()
  set_property(TARGET ${target} PROPERTY CHRCONF_CHECKED ON)

  get_property(source GLOBAL PROPERTY CHRCONF_SOURCE)
  get_property(binary GLOBAL PROPERTY CHRCONF_BINARY)
  if(source)
    if(NOT TARGET chrconf_tools)
      _chrconf_build_tools("${source}" "${binary}")
    endif()
    add_dependencies(${target} chrconf_tools)
  endif()
  get_property(plugin GLOBAL PROPERTY CHRCONF_PLUGIN)
  get_property(command GLOBAL PROPERTY CHRCONF_COMMAND)
  get_property(plugin_major GLOBAL PROPERTY CHRCONF_CLANG_MAJOR)
  if(NOT command)
    message(FATAL_ERROR "chrconf_check: this installation holds only the DSL; "
                        "install one that was configured with -DCHRCONF_TOOLS=ON")
  endif()

  set(options ${arg_OPTIONS})
  list(TRANSFORM options REPLACE "^--" "")
  if(arg_WARN_ONLY)
    list(PREPEND options werror=false) # Even if the target is compiled with -Werror.
  else()
    list(PREPEND options werror)
  endif()

  _chrconf_compiler_major(major)
  if(major AND major STREQUAL plugin_major)
    list(TRANSFORM options PREPEND -fplugin-arg-chrconf-)
    foreach(flag "-fplugin=${plugin}" ${options})
      target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${flag}>")
    endforeach()
    return()
  endif()

  if(NOT CMAKE_GENERATOR MATCHES "Ninja|Makefiles")
    message(FATAL_ERROR "chrconf_check: without the plugin it needs Ninja or Makefiles")
  endif()
  list(TRANSFORM options PREPEND --)
  get_property(launcher TARGET ${target} PROPERTY CXX_COMPILER_LAUNCHER)
  set_property(TARGET ${target} PROPERTY CXX_COMPILER_LAUNCHER
               "${command}" ${options} --compile ${launcher} --)
  # Make recompiles when a flag changes, but not when the launcher does, so a digest of the options
  # is added as a flag.
  if(CMAKE_GENERATOR MATCHES "Makefiles")
    string(MD5 digest "${options}")
    target_compile_definitions(${target} PRIVATE CHRCONF_OPTIONS_DIGEST=0x${digest})
  endif()
endfunction()

cmake_policy(POP)
