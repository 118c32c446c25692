# One library a folder. A folder links only to those above it, so a wrong include fails to link.
function(qlp_library folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(qlp_${folder} STATIC ${sources})
  target_link_libraries(qlp_${folder} ${ARGN})
endfunction()

qlp_library(support
  PUBLIC MPI::MPI_CXX PkgConfig::SLEPC PkgConfig::PETSC fmt::fmt
  PRIVATE hdf5::hdf5 hdf5::hdf5_hl PkgConfig::XXHASH ${CMAKE_DL_LIBS})
target_include_directories(qlp_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(qlp_support SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_compile_definitions(qlp_support PRIVATE QLP_VERSION="${PROJECT_VERSION}")

qlp_library(graph PUBLIC qlp_support PkgConfig::IGRAPH)
qlp_library(formats PUBLIC qlp_graph PRIVATE ZLIB::ZLIB PkgConfig::XXHASH)
qlp_library(walk PUBLIC qlp_graph PRIVATE PkgConfig::HIGHWAY BLAS::BLAS)
# Highway includes this file again for each instruction set.
set_source_files_properties(walk/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
qlp_library(methods PUBLIC qlp_walk Boost::headers PRIVATE LAPACK::LAPACK)
qlp_library(results PUBLIC qlp_graph PRIVATE ZLIB::ZLIB)
qlp_library(experiment
  PUBLIC qlp_formats qlp_methods qlp_results nlohmann_json::nlohmann_json
  PRIVATE tomlplusplus::tomlplusplus)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(qlp ${cli_sources})
target_link_libraries(qlp PRIVATE qlp_experiment CLI11::CLI11)
