# Installs the CMake package with which another project builds a graphbench around its own graphs.
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME harness)
endif()

# What the source from graphbench_add_graph includes, and no more.
set(headers
  baselines/emulated_atomic baselines/thread_sync
  harness/check/scheduler/ledger harness/check/scheduler/observer
  harness/check/scheduler/scheduled_sync harness/check/scheduler/scheduler harness/cli/program
  harness/graph/any_graph harness/graph/any_snapshot harness/graph/extras
  harness/graph/graph_concept harness/graph/implementation harness/graph/named_counters
  harness/registry/adapter harness/registry/entries harness/registry/groups
  harness/registry/own_graph harness/registry/snapshot_adapter harness/results/fields
  harness/run/disturbance harness/run/histogram harness/run/measuring_loop harness/run/tally
  harness/run/timeline
  workloads/initial_graph workloads/key_space workloads/mix workloads/operation
  workloads/operation_stream workloads/random workloads/text workloads/zipf)
set(include_dir ${CMAKE_INSTALL_INCLUDEDIR}/graphbench)
foreach(header IN LISTS headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${header}.hpp DESTINATION ${include_dir}/${folder})
endforeach()

set(libraries analyze baselines check cli harness histories io registry run simulator system
  workloads)
if(TARGET graphbench_boost_peer)
  list(APPEND libraries boost_peer)
endif()
list(TRANSFORM libraries PREPEND graphbench_)
install(TARGETS ${libraries} EXPORT graphbench
  ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/graphbench INCLUDES DESTINATION ${include_dir})

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/graphbench)
file(RELATIVE_PATH package_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/cmake/graphbench
  ${CMAKE_INSTALL_PREFIX}/)
get_target_property(peer_libraries graphbench_baselines INTERFACE_LINK_LIBRARIES)
set(has_tbb FALSE)
if(TBB::tbb IN_LIST peer_libraries)
  set(has_tbb TRUE)
endif()
set(config ${PROJECT_BINARY_DIR}/CMakeFiles/graphbenchConfig)
configure_file(cmake/graphbenchConfig.cmake.in ${config}.cmake @ONLY)
write_basic_package_version_file(${config}Version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT graphbench NAMESPACE graphbench:: FILE graphbenchTargets.cmake
  DESTINATION ${package_dir})
install(FILES ${config}.cmake ${config}Version.cmake cmake/add_graph.cmake
  DESTINATION ${package_dir})
install(DIRECTORY examples/own-graph DESTINATION ${CMAKE_INSTALL_DATADIR}/graphbench/examples
  PATTERN build EXCLUDE)
