// How well two columns fit the ends of an edge, in points. Two sets of ids with many values each,
// such as users and items, earn none; one set earns more, and a relation or a time less.
#pragma once

#include <string>

#include "workloads/io/formats/edge_list/column_profile.hpp"

namespace graphbench::io {

inline constexpr int best_fit = 4;

// The points that another pair must reach to cast doubt on a table's first two columns.
int fit_to_beat(const ColumnProfile& first, const ColumnProfile& second);

// The points of such a pair. If both come after the second column, they may be two properties.
int rival_fit(const ColumnProfile& source, const ColumnProfile& target, bool are_both_later);

// What speaks most against the first two columns, for a message.
std::string describe_flaw(const ColumnProfile& first, const ColumnProfile& second,
                          std::size_t rival_source);

}  // namespace graphbench::io
