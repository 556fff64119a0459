add_library(wfgraph INTERFACE)
add_library(wfgraph::wfgraph ALIAS wfgraph)
target_compile_features(wfgraph INTERFACE cxx_std_20)
target_include_directories(wfgraph INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/wfgraph)
write_basic_package_version_file(wfgraphConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(DIRECTORY include/wfgraph TYPE INCLUDE)
install(TARGETS wfgraph EXPORT wfgraph)
install(EXPORT wfgraph NAMESPACE wfgraph:: FILE wfgraphConfig.cmake DESTINATION ${package_dir})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/wfgraphConfigVersion.cmake DESTINATION ${package_dir})
