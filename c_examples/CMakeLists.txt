# Builds the examples against an installed umst:
#
#   cmake -S c_examples -B build/examples -DCMAKE_PREFIX_PATH=PREFIX
#   cmake --build build/examples && ctest --test-dir build/examples
cmake_minimum_required(VERSION 3.20)
project(umst_examples LANGUAGES C CXX)

set(CMAKE_C_STANDARD 99)
set(CMAKE_CXX_STANDARD 17)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

find_package(umst REQUIRED)
enable_testing()

function(add_example source)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE umst::umst ${ARGN})
  add_test(NAME ${name} COMMAND ${name})
endfunction()

add_example(smallest.c)
add_example(ask_and_tell.c)
add_example(million_edges.c)
add_example(held_karp.c m)
target_sources(held_karp PRIVATE walls.c)
add_example(clustering.c m)
target_sources(clustering PRIVATE series.c)

find_path(LEMON_INCLUDE_DIR lemon/smart_graph.h)
find_library(LEMON_LIBRARY lemon)
if(LEMON_INCLUDE_DIR AND LEMON_LIBRARY)
  add_example(lemon_graph.cpp ${LEMON_LIBRARY})
  target_include_directories(lemon_graph SYSTEM PRIVATE ${LEMON_INCLUDE_DIR})
else()
  message(STATUS "Leaving out lemon_graph: it needs LEMON (Debian: liblemon-dev)")
endif()

find_package(MPI COMPONENTS C)
if(MPI_C_FOUND)
  add_example(mpi_rounds.c MPI::MPI_C)
else()
  message(STATUS "Leaving out mpi_rounds: it needs MPI (Debian: libopenmpi-dev)")
endif()
