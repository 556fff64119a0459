add_library(wfgraph INTERFACE)
add_library(wfgraph::wfgraph ALIAS wfgraph)
target_compile_features(wfgraph INTERFACE cxx_std_20)
target_include_directories(wfgraph INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# Unless they are wanted, the rules below are declared but never run. They cannot be left out: a
# project can export a target that links to ours only if ours is in an export set too.
if(NOT WFGRAPH_INSTALL)
  set_directory_properties(PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
# Within another project, our files join its default component.
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
endif()

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/wfgraph)
write_basic_package_version_file(wfgraphConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(DIRECTORY include/wfgraph TYPE INCLUDE)
install(TARGETS wfgraph EXPORT wfgraph)
install(EXPORT wfgraph NAMESPACE wfgraph:: FILE wfgraphConfig.cmake DESTINATION ${package_dir})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/wfgraphConfigVersion.cmake DESTINATION ${package_dir})
