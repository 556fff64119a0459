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

// Throws std::length_error beyond max_initial_vertices, and std::bad_alloc beyond the memory limit.
class GraphBuilder {
 public:
  void add_edge(std::int64_t source, std::int64_t target);
  void add_edge(const VertexId& source, const VertexId& target);

  void add_vertex(const VertexId& id);

  bool has_vertex(const VertexId& id);
  std::uint32_t vertex_count();

  // The edges are in the order of their addition, repeats included.
  // `integer_ids` receives the ids of the first vertices, which are those that have integers.
  InitialGraph finish(std::vector<std::int64_t>* integer_ids = nullptr) &&;

 private:
  // Edges wait in a batch while their slots are fetched, so that parsing hides the misses. To keep
  // their order, only one of the two batches is in use at a time.
  static constexpr std::size_t batch_size = 64;

  struct HashedName {
    explicit HashedName(std::string_view name);

    std::uint64_t hash;
    std::string text;
  };

  void add_named_edge(std::string_view source, std::string_view target);
  void flush();
  std::uint32_t find(std::int64_t id) const;
  std::uint32_t find(const HashedName& name) const;
  std::uint32_t number_of(std::int64_t id);
  std::uint32_t number_of(const HashedName& name);
  std::uint32_t number_of(const VertexId& id);
  std::uint32_t new_number();

  // Until `finish`, vertices are numbered as they appear.
  InitialGraph graph_;
  std::vector<std::pair<std::int64_t, std::int64_t>> integer_batch_;
  std::vector<HashedName> name_batch_;  // Sources and targets by turns.
  IdTable integers_;
  IdTable name_hashes_;  // To positions in names_.
  std::vector<std::pair<std::string, std::uint32_t>> names_;
};

inline constexpr std::size_t bytes_per_sorted_edge = 2 * sizeof(Arc);

// Makes room for `count` more edges. Under a cgroup's limit allocation succeeds and the process is
// killed later, so this throws std::bad_alloc if the edges could not be sorted within the limit.
void reserve_edges(InitialGraph& graph, std::size_t count);

// For a file that numbers its sources and its targets apart: source 1 and target 1 become two
// vertices. The sources come first, and each side keeps its order.
void separate_sides(InitialGraph& graph);

// Sorts a file's entries and collapses their repeats, in linear time. Returns the number of entries
// that added nothing. With `mirror` an entry stands for both directions, so 2 1 repeats 1 2.
std::uint64_t make_edge_set(std::vector<Arc>& entries, bool mirror);

}  // namespace graphbench::io
