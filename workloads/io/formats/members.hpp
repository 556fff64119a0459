// Finds the graph among the members of an archive, which are seen once each, in any order.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "workloads/io/text/line_reader.hpp"

namespace graphbench::io {

// By its name: a README, a licence, metadata, coordinates, a table of vertices and the like.
bool is_auxiliary_member(std::string_view path);

// By its first lines: a vector, a single column, markup, or only comments.
bool holds_no_graph(LineReader& lines);

// Whether `name`, from --graph-member, is the path or its last parts.
bool is_member_named(std::string_view path, std::string_view name);

// The candidates that remain once a graph's companions, such as a right-hand side, are left out.
std::vector<std::string> without_companions(const std::vector<std::string>& paths);

// "a, b and 3 more", for a message.
std::string list_members(const std::vector<std::string>& paths);

}  // namespace graphbench::io
