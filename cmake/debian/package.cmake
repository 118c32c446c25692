# The Debian package holds the installed tree, under /usr.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The qlp project")
set(CPACK_PACKAGE_DESCRIPTION
    "Simulates quantum link prediction on real and random networks, compares it
with classical methods, and reports the results as figures and tables.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "openmpi-bin, python3 (>= 3.11), python3-h5py, python3-matplotlib, python3-numpy, \
python3-pandas, python3-scipy")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS slurm-client)

# Debian's Python reads this file, and then imports both modules from where they are installed.
set(debian_only ${PROJECT_BINARY_DIR}/debian_only)
file(WRITE ${debian_only}/lib/python3/dist-packages/qlp.pth "../../../${data_folder}/python\n")
set(CPACK_INSTALLED_DIRECTORIES ${debian_only} usr)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/postinst
                                       ${CMAKE_CURRENT_LIST_DIR}/prerm)
include(CPack)
