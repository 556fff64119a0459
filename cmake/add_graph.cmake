# graphbench_add_graph(TARGET NAME HEADER FILE TYPE CLASS [DESCRIPTION TEXT])
#
# Makes the executable TARGET a graphbench that also has the implementation NAME. Call it once for
# each graph. See docs/extending.md.
function(graphbench_add_graph target name)
  cmake_parse_arguments(PARSE_ARGV 2 graph "" "HEADER;TYPE;DESCRIPTION" "")
  if(NOT DEFINED graph_HEADER OR NOT DEFINED graph_TYPE OR DEFINED graph_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR
      "Usage: graphbench_add_graph(TARGET NAME HEADER FILE TYPE CLASS [DESCRIPTION TEXT])")
  elseif(NOT TARGET ${target})
    message(FATAL_ERROR "graphbench_add_graph: call add_executable(${target}) first")
  elseif(NOT name MATCHES "^[A-Za-z0-9][A-Za-z0-9_.+-]*$" OR name MATCHES "^(all|paper)$")
    message(FATAL_ERROR "graphbench_add_graph: '${name}' cannot name a graph. A name has letters, "
      "digits and _ . + -, starts with a letter or a digit, and is neither 'all' nor 'paper'")
  endif()
  cmake_path(ABSOLUTE_PATH graph_HEADER)
  get_source_file_property(is_generated "${graph_HEADER}" GENERATED)
  if(NOT EXISTS "${graph_HEADER}" AND NOT is_generated)
    message(FATAL_ERROR "graphbench_add_graph: there is no header ${graph_HEADER}")
  endif()

  get_target_property(has_graphs ${target} GRAPHBENCH_ENTRIES)
  if(NOT has_graphs)
    _graphbench_make_program(${target})
  endif()
  target_sources(${target} PRIVATE "${graph_HEADER}")
  set_property(TARGET ${target} APPEND_STRING PROPERTY GRAPHBENCH_INCLUDES
    "#include \"${graph_HEADER}\"\n")
  set_property(TARGET ${target} APPEND_STRING PROPERTY GRAPHBENCH_ENTRIES
    "    graphbench::own_graph<${graph_TYPE}>(\"${name}\", R\"text(${graph_DESCRIPTION})text\"),\n")
endfunction()

function(_graphbench_make_program target)
  # The entries stand outside our namespace, where the project's names cannot be taken for ours.
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${target}_main.cpp)
  file(GENERATE OUTPUT ${source} CONTENT "// Written by graphbench_add_graph.
#include \"harness/cli/program.hpp\"
#include \"harness/registry/own_graph.hpp\"
$<TARGET_PROPERTY:${target},GRAPHBENCH_INCLUDES>
static constexpr graphbench::Implementation graphbench_entries[] = {
$<TARGET_PROPERTY:${target},GRAPHBENCH_ENTRIES>};

std::span<const graphbench::Implementation> graphbench::own_graphs() { return graphbench_entries; }

int main(int argc, char** argv) { return graphbench::run_program(argc, argv); }
")
  target_sources(${target} PRIVATE ${source})
  # Not target_link_libraries, which would bind the project's own calls to one of its two forms.
  set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES graphbench::harness)
  # An atomic of 16 bytes, such as a pointer with a tag, calls into this library.
  include(CheckLinkerFlag)
  check_linker_flag(CXX -latomic GRAPHBENCH_HAS_LIBATOMIC)
  if(GRAPHBENCH_HAS_LIBATOMIC)
    set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES atomic)
  endif()
  # As its rivals are built. CMake would use -O3 for Release, and -O0 without a build type.
  if(NOT CMAKE_CXX_FLAGS MATCHES "(^| )-O")
    target_compile_options(${target} BEFORE PRIVATE
      "$<$<OR:$<CONFIG:>,$<CONFIG:Release>>:-O2;-DNDEBUG>")
  endif()
endfunction()
