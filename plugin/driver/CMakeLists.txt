chrconf_library(driver chrconf_analysis chrconf_report chrconf_serialization)

# Two builds of one version may analyse differently, so cache keys hold a digest of the sources.
set(deciding_sources "")
foreach(folder ir theory analysis prolog cxx serialization)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/plugin/${folder}/*.cpp
       ${PROJECT_SOURCE_DIR}/plugin/${folder}/*.h ${PROJECT_SOURCE_DIR}/plugin/${folder}/*.def)
  list(APPEND deciding_sources ${found})
endforeach()
if(EXISTS ${CHRCONF_Z3_INCLUDE_DIR}/z3_version.h)
  list(APPEND deciding_sources ${CHRCONF_Z3_INCLUDE_DIR}/z3_version.h)
endif()

set(digest_header ${CMAKE_CURRENT_BINARY_DIR}/SourceDigest.h)
set(digest_command ${CMAKE_COMMAND} -DOUTPUT=${digest_header}
    -P ${CMAKE_CURRENT_SOURCE_DIR}/SourceDigest.cmake -- ${deciding_sources})
add_custom_command(OUTPUT ${digest_header} COMMAND ${digest_command}
                   DEPENDS ${deciding_sources} SourceDigest.cmake
                   COMMENT "Hashing the sources for cache keys" VERBATIM)
execute_process(COMMAND ${digest_command}) # So that clang-tidy can run before a build.
target_sources(chrconf_driver PRIVATE ${digest_header})
target_include_directories(chrconf_driver SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
