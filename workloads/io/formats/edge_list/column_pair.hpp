// How the values of two columns combine, in a sample of a table's rows.
#pragma once

#include "workloads/io/formats/edge_list/column_profile.hpp"

namespace graphbench::io {

// How many values of `one` are in `other`, once `shift` has been added to them.
std::size_t shared_values(const ColumnProfile& one, const ColumnProfile& other,
                          std::int64_t shift = 0);
std::size_t distinct_pairs(const ColumnProfile& one, const ColumnProfile& other);
bool has_loops(const ColumnProfile& one, const ColumnProfile& other);

// Most rows repeat a pair, and one column all but settles the other.
bool collapses(const ColumnProfile& one, const ColumnProfile& other);

// No pair comes twice, though two unrelated columns would repeat several.
bool avoids_repeats(const ColumnProfile& one, const ColumnProfile& other);

// The start never exceeds the end, and equals it in some row or is close to it in most. An
// undirected graph may list its edges in that order too, but then has no loops.
bool is_interval(const ColumnProfile& start, const ColumnProfile& end);

// Graphs with one edge from each vertex, which therefore looks like a row number.
bool is_tree(const ColumnProfile& children, const ColumnProfile& parents);
bool is_ring(const ColumnProfile& sources, const ColumnProfile& targets);
bool is_star(const ColumnProfile& leaves, const ColumnProfile& hub);
bool are_few_stars(const ColumnProfile& leaves, const ColumnProfile& hubs);

}  // namespace graphbench::io
