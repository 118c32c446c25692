include(GNUInstallDirs)
set(data_folder ${CMAKE_INSTALL_DATADIR}/qlp)

# PETSc from a cluster module is then found without loading the module.
set_target_properties(qlp PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS qlp)
# A wheel takes only this component from here. The rest of it is listed in pyproject.toml.
if(SKBUILD)
  install(TARGETS qlp DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT wheel)
endif()

file(RELATIVE_PATH from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/qlp/python)
qlp_analyze_launcher(${PROJECT_BINARY_DIR}/to_install/qlp-analyze ${from_bin})
install(PROGRAMS ${PROJECT_BINARY_DIR}/to_install/qlp-analyze TYPE BIN)
install(DIRECTORY python/qlp analysis/qlp_analysis DESTINATION ${data_folder}/python
        PATTERN __pycache__ EXCLUDE)

install(DIRECTORY configs DESTINATION ${data_folder})
install(DIRECTORY docs TYPE DOC)
install(FILES README.md CONTRIBUTING.md CITATION.cff TYPE DOC OPTIONAL)

# In a checkout the templates run build/qlp. Installed, they run the qlp on the path.
file(GLOB templates CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} jobs/*.sbatch)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${templates})
foreach(template IN LISTS templates)
  file(READ ${template} script)
  string(REPLACE "build/qlp" "qlp" script "${script}")
  file(WRITE ${PROJECT_BINARY_DIR}/to_install/${template} "${script}")
  install(PROGRAMS ${PROJECT_BINARY_DIR}/to_install/${template} DESTINATION ${data_folder}/jobs)
endforeach()
