# A user's project. The tests copy it out of the checkout.
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)

if(URL)
  include(FetchContent)
  FetchContent_Declare(chrconf GIT_REPOSITORY ${URL} GIT_TAG main)
  FetchContent_MakeAvailable(chrconf)
else()
  find_package(chrconf 0.1 REQUIRED)
endif()

add_executable(app main.cpp plain.cpp)
target_link_libraries(app PRIVATE chr::chr)
if(NOT UNCHECKED)
  chrconf_check(app ${CHECK_ARGUMENTS})
endif()
