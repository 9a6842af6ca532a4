find_package(Python3 COMPONENTS Interpreter)
if(NOT Python3_FOUND)
  message(WARNING "The test of the link graph is left out: it needs Python.")
  return()
endif()

set(links "")
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/plugin ${PROJECT_SOURCE_DIR}/plugin/*)
foreach(folder ${folders})
  if(TARGET chrconf_${folder} AND NOT folder STREQUAL hosts)
    string(APPEND links "${folder} $<TARGET_PROPERTY:chrconf_${folder},LINK_LIBRARIES>\n")
  endif()
endforeach()
file(GENERATE OUTPUT links.txt CONTENT "${links}")

add_test(NAME link-graph
         COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/link_graph.py
                 ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_BINARY_DIR}/links.txt)
