# The Debian packages, one for each component of the installation.
set(CPACK_GENERATOR DEB)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_PACKAGE_CONTACT "The graphbench authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

set(CPACK_COMPONENTS_ALL library)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libwfgraph-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_ARCHITECTURE all)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "This package has the headers of wfgraph and its CMake files.")
# Before 1.5.0, the package graphbench held the same files.
set(CPACK_DEBIAN_LIBRARY_PACKAGE_BREAKS "graphbench (<< 1.5.0)")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_REPLACES ${CPACK_DEBIAN_LIBRARY_PACKAGE_BREAKS})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/libwfgraph-dev RENAME copyright
  COMPONENT library)

if(GRAPHBENCH_HARNESS)
  list(APPEND CPACK_COMPONENTS_ALL program)
  set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME graphbench)
  set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "This package has the program, its tools and its manual.")
  set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PROGRAM_PACKAGE_DEPENDS "libwfgraph-dev (>= ${PROJECT_VERSION}), \
python3 (>= 3.10), python3-jinja2, python3-matplotlib, python3-scipy, python3-tabulate")

  list(APPEND CPACK_COMPONENTS_ALL harness)
  set(CPACK_DEBIAN_HARNESS_PACKAGE_NAME libgraphbench-dev)
  set(CPACK_DEBIAN_HARNESS_PACKAGE_SECTION libdevel)
  set(CPACK_DEBIAN_HARNESS_DESCRIPTION "This package builds a graphbench around your own graph.")
  set(CPACK_DEBIAN_HARNESS_PACKAGE_DEPENDS "libwfgraph-dev (= ${PROJECT_VERSION}), \
libarchive-dev, libboost-context-dev, libboost-program-options-dev, libfmt-dev, libhwloc-dev, \
libtbb-dev, pkg-config, zlib1g-dev")
  set(CPACK_DEBIAN_HARNESS_PACKAGE_RECOMMENDS graphbench)
endif()

include(CPack)
