// Finds what separates the columns of an edge list.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "workloads/io/formats.hpp"

namespace graphbench::io {

// `rows` are lines with content, a title and a header included.
Delimiter detect_delimiter(const LineReader& lines, std::span<const Line> rows, Notes& notes);

// The delimiter under which the row starts with two integers, if there is one.
std::optional<Delimiter> integer_pair_delimiter(std::string_view row);

}  // namespace graphbench::io
