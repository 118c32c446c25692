cmake_minimum_required(VERSION 3.22)
project(qlp VERSION 1.1.0 LANGUAGES C CXX
        DESCRIPTION "Quantum link prediction experiments over MPI")

option(QLP_TESTS "Build the tests" ON)
option(QLP_BENCHMARKS "Build the benchmark programs" OFF)
option(QLP_WERROR "Treat warnings as errors" OFF)
option(QLP_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(CMAKE_UNITY_BUILD "Compile each folder as one file: faster from scratch" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
# In place of CMake's default, but not of the user's choice.
if(CMAKE_CXX_FLAGS_RELEASE STREQUAL "-O3 -DNDEBUG")
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
  # Added to the flags of code that has no inner loops.
  set(quick_to_compile $<$<CONFIG:Release>:-O1>)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
# Or make would compile the libraries one after another, each waiting for those that it links.
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_compile_options(-Wall -Wextra -Wshadow -Wno-sign-compare -Wno-missing-field-initializers
                    $<$<BOOL:${QLP_WERROR}>:-Werror>)

if(QLP_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  # Optimising instrumented code would take longer than the tests do.
  set(CMAKE_CXX_FLAGS_RELEASE "-Og -g1 -D_GLIBCXX_ASSERTIONS")
  # The same checks, as calls in place of inline code.
  set(quick_to_compile $<$<CXX_COMPILER_ID:GNU>:--param=asan-instrumentation-with-call-threshold=0>)
  add_compile_options(${sanitizers})
  add_link_options(${sanitizers})
endif()

# A build from scratch gains by parsing each header as seldom as it can. A build through a compiler
# cache, which is a launcher, gains more from small and independent files.
if(CMAKE_UNITY_BUILD AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(parse_seldom ON)
endif()

include(cmake/dependencies.cmake)
if(parse_seldom AND CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT CMAKE_DISABLE_PRECOMPILE_HEADERS)
  include(cmake/precompiled_headers.cmake)
endif()
add_subdirectory(src)

if(QLP_TESTS)
  enable_testing()
  add_subdirectory(tests)
  include(cmake/quick_start.cmake)
endif()
if(QLP_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()

include(cmake/analysis.cmake)
include(cmake/install.cmake)
include(cmake/debian/package.cmake)
