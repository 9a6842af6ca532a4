# chr::chr: the rule language and its engine. It needs only the standard library.
include(GNUInstallDirs)

add_library(chr INTERFACE)
add_library(chr::chr ALIAS chr)
target_compile_features(chr INTERFACE cxx_std_20)
target_include_directories(chr INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
