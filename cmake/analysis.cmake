# Writes a qlp-analyze that finds the Python package at `package_folder`, relative to itself.
function(qlp_analyze_launcher path package_folder)
  string(REPLACE "'" "'\\''" package_folder "${package_folder}")
  configure_file(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/qlp-analyze.in ${path} @ONLY
                 FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE
                                  GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
endfunction()

file(REAL_PATH ${PROJECT_BINARY_DIR} real_build_folder)
file(REAL_PATH ${PROJECT_SOURCE_DIR}/analysis real_analysis_folder)
file(RELATIVE_PATH from_build ${real_build_folder} ${real_analysis_folder})
qlp_analyze_launcher(${PROJECT_BINARY_DIR}/qlp-analyze ${from_build})
