// Collects edges between arbitrary ids, and numbers the vertices densely.
//
// Numbers follow the order of the ids: integers by value, then names by their bytes. So neither the
// order of the lines nor the hash seed shows in the result.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "workloads/initial_graph.hpp"
#include "workloads/io/building/id_table.hpp"

namespace graphbench::io {

using VertexId = std::variant<std::int64_t, std::string_view>;

// Throws std::length_error beyond max_initial_vertices.
class GraphBuilder {
 public:
  void add_edge(std::int64_t source, std::int64_t target);
  void add_edge(const VertexId& source, const VertexId& target);

  bool has_vertex(const VertexId& id);

  // The edges are neither sorted nor distinct yet.
  InitialGraph finish() &&;

 private:
  // Integers wait in a batch while their slots are fetched, so that parsing hides the misses.
  static constexpr std::size_t batch_size = 64;

  void flush();
  std::uint32_t find(std::int64_t id) const;
  std::uint32_t find(std::string_view name) const;
  std::uint32_t number_of(std::int64_t id);
  std::uint32_t number_of(std::string_view name);
  std::uint32_t new_number();

  // Until `finish`, vertices are numbered as they appear.
  InitialGraph graph_;
  std::vector<std::pair<std::int64_t, std::int64_t>> batch_;
  IdTable integers_;
  IdTable name_hashes_;  // To positions in names_.
  std::vector<std::pair<std::string, std::uint32_t>> names_;
};

// Sorts a file's entries and collapses their repeats, in linear time. Returns the number of entries
// that added nothing. With `mirror` an entry stands for both directions, so 2 1 repeats 1 2.
std::uint64_t make_edge_set(std::vector<Arc>& entries, bool mirror);

}  // namespace graphbench::io
