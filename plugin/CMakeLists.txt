find_package(LLVM 14 REQUIRED CONFIG HINTS /usr/lib/llvm-14)

# The headers of LLVM Support. Each executable links the library; a plugin gets it from its host.
add_library(chrconf_llvm_headers INTERFACE)
target_include_directories(chrconf_llvm_headers SYSTEM INTERFACE ${LLVM_INCLUDE_DIRS})

# chrconf_library(<folder> [<dependency>...]) makes chrconf_<folder> from the current folder.
function(chrconf_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(chrconf_${name} STATIC ${sources})
  target_include_directories(chrconf_${name} PUBLIC ${PROJECT_SOURCE_DIR}/plugin)
  target_compile_options(chrconf_${name} PRIVATE -Wall -Wextra -Wno-missing-field-initializers)
  target_link_libraries(chrconf_${name} PUBLIC ${ARGN})
endfunction()

foreach(folder ir theory analysis prolog report store verify cxx hosts)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
