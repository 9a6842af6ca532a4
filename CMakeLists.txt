cmake_minimum_required(VERSION 3.21)
project(chrconf VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Constraint Handling Rules for C++, with a confluence checker")

option(CHRCONF_TOOLS "Build the checker, which needs LLVM and Z3" ${PROJECT_IS_TOP_LEVEL})
option(CHRCONF_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(CHRCONF_INSTALL "Generate the rules to install and to package" ${PROJECT_IS_TOP_LEVEL})
option(CHRCONF_WERROR "Treat compiler warnings as errors" OFF)
option(CHRCONF_UNITY "Compile each library as one file: faster afresh, slower after an edit" ON)
option(CHRCONF_CCACHE "Compile through ccache if it is installed" ON)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/plugin/cmake)

if(CHRCONF_TOOLS OR CHRCONF_TESTS)
  include(BuildSettings)
endif()

add_subdirectory(dsl)

if(CHRCONF_TOOLS)
  enable_language(C) # LLVM's package probes the C compiler.
  include(Dependencies)
  add_subdirectory(plugin)
endif()

if(CHRCONF_INSTALL)
  include(Install)
endif()

# A project that includes this one gets chrconf_check(), which builds the tools on first use.
if(NOT PROJECT_IS_TOP_LEVEL)
  set_property(GLOBAL PROPERTY CHRCONF_SOURCE ${PROJECT_SOURCE_DIR})
  set_property(GLOBAL PROPERTY CHRCONF_BINARY ${PROJECT_BINARY_DIR})
  include(ChrconfCheck)
endif()

if(CHRCONF_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
