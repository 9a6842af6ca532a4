# chrconf_library(<folder> [<dependency>...]) makes chrconf_<folder> from the current folder.
function(chrconf_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(chrconf_${name} STATIC ${sources})
  chrconf_unity(chrconf_${name})
  target_link_libraries(chrconf_${name} PUBLIC ${ARGN})
  target_include_directories(chrconf_${name} PUBLIC ${PROJECT_SOURCE_DIR}/plugin)
endfunction()

add_compile_definitions(CHRCONF_VERSION="${PROJECT_VERSION}")
add_compile_options(-ffunction-sections -fdata-sections)

foreach(folder ir machine theory analysis prolog serialization report driver verify cxx hosts)
  add_subdirectory(${folder})
endforeach()
