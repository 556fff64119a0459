cmake_minimum_required(VERSION 3.22)
project(my-graph CXX)

find_package(graphbench 1.6 REQUIRED)

add_executable(my-graphbench)
graphbench_add_graph(my-graphbench mine HEADER my_graph.hpp TYPE MyGraph
  DESCRIPTION "lock-free, on lists that only grow")
