add_library(graphbench_baselines INTERFACE)
target_include_directories(graphbench_baselines INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(graphbench_baselines INTERFACE wfgraph::wfgraph Threads::Threads)

if(GRAPHBENCH_PEERS)
  find_package(tsl-robin-map QUIET)
  find_package(TBB 2021 CONFIG QUIET)
  find_package(libcuckoo QUIET)
  # The system's Boost if it is recent enough, or the one that scripts/dev/fetch-boost has fetched.
  find_path(GRAPHBENCH_PEER_BOOST boost/unordered/concurrent_flat_map.hpp
    HINTS ${Boost_INCLUDE_DIRS} PATHS ${PROJECT_SOURCE_DIR}/build/peer-boost/include
    DOC "The headers of Boost 1.83 or later, for the peer 'boost' alone")
  if(tsl-robin-map_FOUND AND TBB_FOUND)
    target_link_libraries(graphbench_baselines INTERFACE
      $<BUILD_INTERFACE:tsl::robin_map> TBB::tbb)
    target_compile_definitions(graphbench_baselines INTERFACE GRAPHBENCH_HAS_TBB)
  endif()
  if(tsl-robin-map_FOUND AND libcuckoo_FOUND)
    target_link_libraries(graphbench_baselines INTERFACE
      $<BUILD_INTERFACE:tsl::robin_map> $<BUILD_INTERFACE:libcuckoo::libcuckoo>)
    target_compile_definitions(graphbench_baselines INTERFACE GRAPHBENCH_HAS_CUCKOO)
  endif()
endif()
