// The words with which headers label the two ends of an edge.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/fields.hpp"

namespace graphbench::io {

struct IdColumns {
  std::size_t source = 0;
  std::size_t target = 1;

  friend bool operator==(const IdColumns&, const IdColumns&) = default;
};

// "FromNodeId", "from_id" and "From" all become "from".
inline std::string label_stem(std::string_view label) {
  std::string stem = lowercase(label);
  std::erase_if(stem, [](char c) { return contains(" _-.:", c); });
  for (const std::string_view noun : {"node", "vertex", "name", "id"}) {
    if (const auto at = stem.find(noun); at != std::string::npos) stem.erase(at, noun.size());
  }
  return stem;
}

// "u" and "v", or "node1" and "node2". Names can look like this too, so it is only a hint.
inline bool are_twin_labels(std::string_view first, std::string_view second) {
  if (is_word(first, "u") && is_word(second, "v")) return true;
  return first.size() > 1 && !is_digit(first.front()) && first.size() == second.size() &&
         second.starts_with(first.substr(0, first.size() - 1));
}

// Where the row names a source column and a target column.
inline std::optional<IdColumns> find_labelled_columns(const Fields& row) {
  const auto find = [&](std::initializer_list<std::string_view> stems) {
    std::size_t column = 0;
    while (column < row.size() && !is_any_word(label_stem(row[column]), stems)) ++column;
    return column;
  };
  const IdColumns columns{find({"source", "src", "from", "origin"}),
                          find({"target", "tgt", "dst", "dest", "destination", "to"})};
  if (columns.source == row.size() || columns.target == row.size()) return std::nullopt;
  return columns;
}

}  // namespace graphbench::io
