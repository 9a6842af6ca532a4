# cmake -DOUTPUT=<header> -P SourceDigest.cmake -- <file>...
# Defines CHRCONF_SOURCE_DIGEST as a hash of the files' contents.

set(hashes "")
foreach(index RANGE 5 ${CMAKE_ARGC})
  if(DEFINED CMAKE_ARGV${index})
    file(SHA256 "${CMAKE_ARGV${index}}" hash)
    string(APPEND hashes ${hash})
  endif()
endforeach()
string(SHA256 digest "${hashes}")
file(CONFIGURE OUTPUT "${OUTPUT}" CONTENT "#define CHRCONF_SOURCE_DIGEST \"${digest}\"\n")
