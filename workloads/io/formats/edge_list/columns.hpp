// Which columns of an edge list hold the two ends of an edge, by the labels in its header.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "workloads/io/text/fields.hpp"

namespace graphbench::io {

struct IdColumns {
  std::size_t source = 0;
  std::size_t target = 1;

  friend bool operator==(const IdColumns&, const IdColumns&) = default;
};

// Labels that mean source and target and nothing else: "From", "dst_id", ":START_ID", or LDBC's
// "Person.id".
std::optional<IdColumns> find_labelled_columns(const Fields& header);

// Labels that differ only in a word for the direction, such as "page_from" and "page_to", or "head"
// and "tail". If some of them name ids, only those are returned.
std::vector<IdColumns> find_paired_columns(const Fields& header);

// "u" and "v", or "node1" and "node2". Names can look like this too, so it is only a hint.
bool are_twin_labels(std::string_view first, std::string_view second);

// Such as "id", "edge_id" or "index".
bool is_row_id_label(std::string_view label);

// Such as "weight" or "start_time": a property of an edge, and never one of its ends.
bool is_property_label(std::string_view label);

// Has "id", "node" or "vertex" among its words.
bool is_id_label(std::string_view label);

// Neo4j's ":START_ID(Shop)" and ":END_ID(Item)", or LDBC's "Shop.id" and "Item.id", number
// different kinds of vertex, each on its own.
bool have_separate_id_spaces(std::string_view source_label, std::string_view target_label);

}  // namespace graphbench::io
