#include "workloads/io/building/graph_builder.hpp"

#include <algorithm>
#include <functional>
#include <new>
#include <stdexcept>

#include "workloads/io/building/radix_sort.hpp"
#include "workloads/memory_limit.hpp"

namespace graphbench::io {
namespace {

// Flipping the sign bit makes unsigned order agree with signed order.
std::uint64_t key_of(std::int64_t id) { return static_cast<std::uint64_t>(id) ^ 1ULL << 63; }
std::int64_t id_of(std::uint64_t key) { return static_cast<std::int64_t>(key ^ 1ULL << 63); }

}  // namespace

GraphBuilder::HashedName::HashedName(std::string_view name)
    : hash(std::hash<std::string_view>()(name)), text(name) {}

void GraphBuilder::add_edge(std::int64_t source, std::int64_t target) {
  if (!name_batch_.empty()) flush();
  integers_.prefetch(key_of(source));
  integers_.prefetch(key_of(target));
  integer_batch_.emplace_back(source, target);
  if (integer_batch_.size() == batch_size) flush();
}

void GraphBuilder::add_named_edge(std::string_view source, std::string_view target) {
  if (!integer_batch_.empty()) flush();
  name_hashes_.prefetch(name_batch_.emplace_back(source).hash);
  name_hashes_.prefetch(name_batch_.emplace_back(target).hash);
  if (name_batch_.size() == 2 * batch_size) flush();
}

void GraphBuilder::add_edge(const VertexId& source, const VertexId& target) {
  if (source.index() != target.index()) {
    flush();
    graph_.edges.push_back({number_of(source), number_of(target)});
  } else if (const auto* integer = std::get_if<std::int64_t>(&source)) {
    add_edge(*integer, std::get<std::int64_t>(target));
  } else {
    add_named_edge(std::get<std::string_view>(source), std::get<std::string_view>(target));
  }
}

void GraphBuilder::add_vertex(const VertexId& id) { number_of(id); }

bool GraphBuilder::has_vertex(const VertexId& id) {
  flush();
  const auto* integer = std::get_if<std::int64_t>(&id);
  return (integer ? find(*integer) : find(HashedName(std::get<std::string_view>(id)))) !=
         IdTable::absent;
}

std::uint32_t GraphBuilder::vertex_count() {
  flush();
  return graph_.vertices;
}

void GraphBuilder::flush() {
  reserve_edges(graph_, batch_size + 1);
  for (const auto& [source, target] : integer_batch_) {
    graph_.edges.push_back({number_of(source), number_of(target)});
  }
  integer_batch_.clear();

  // A name takes a second miss, on the text that it is compared with.
  for (const HashedName& name : name_batch_) {
    const std::uint32_t position = name_hashes_.find(name.hash, [](std::uint32_t) { return true; });
    if (position != IdTable::absent) __builtin_prefetch(&names_[position]);
  }
  for (std::size_t i = 0; i < name_batch_.size(); i += 2) {
    graph_.edges.push_back({number_of(name_batch_[i]), number_of(name_batch_[i + 1])});
  }
  name_batch_.clear();
}

std::uint32_t GraphBuilder::find(std::int64_t id) const {
  return integers_.find(key_of(id), [](std::uint32_t) { return true; });
}

std::uint32_t GraphBuilder::find(const HashedName& name) const {
  const std::uint32_t position =
      name_hashes_.find(name.hash, [&](std::uint32_t at) { return names_[at].first == name.text; });
  return position == IdTable::absent ? IdTable::absent : names_[position].second;
}

std::uint32_t GraphBuilder::number_of(std::int64_t id) {
  std::uint32_t number = find(id);
  if (number == IdTable::absent) {
    number = new_number();
    integers_.insert(key_of(id), number);
  }
  return number;
}

std::uint32_t GraphBuilder::number_of(const HashedName& name) {
  std::uint32_t number = find(name);
  if (number == IdTable::absent) {
    number = new_number();
    name_hashes_.insert(name.hash, static_cast<std::uint32_t>(names_.size()));
    names_.emplace_back(name.text, number);
  }
  return number;
}

std::uint32_t GraphBuilder::number_of(const VertexId& id) {
  const auto* integer = std::get_if<std::int64_t>(&id);
  return integer ? number_of(*integer) : number_of(HashedName(std::get<std::string_view>(id)));
}

std::uint32_t GraphBuilder::new_number() {
  if (graph_.vertices == max_initial_vertices) throw std::length_error("too many vertices");
  return graph_.vertices++;
}

InitialGraph GraphBuilder::finish(std::vector<std::int64_t>* integer_ids) && {
  flush();
  std::vector<IdTable::Slot> integers = std::move(integers_).release();
  radix_sort(integers, [](const IdTable::Slot& slot) { return slot.key; });
  std::ranges::sort(names_);

  std::vector<std::uint32_t> rank(graph_.vertices);
  std::uint32_t next = 0;
  for (const IdTable::Slot& slot : integers) {
    rank[slot.number] = next++;
    if (integer_ids != nullptr) integer_ids->push_back(id_of(slot.key));
  }
  for (const auto& [name, number] : names_) rank[number] = next++;
  for (Arc& arc : graph_.edges) arc = {rank[arc.source], rank[arc.target]};
  return std::move(graph_);
}

void reserve_edges(InitialGraph& graph, std::size_t count) {
  const std::size_t needed = graph.edges.size() + count;
  if (needed <= graph.edges.capacity()) return;
  std::size_t capacity = 2 * needed;
  if (constexpr std::size_t few = 1 << 16; needed > few) {
    capacity = std::min<std::size_t>(capacity, memory_limit_bytes() / bytes_per_sorted_edge);
  }
  if (capacity < needed) throw std::bad_alloc();
  graph.edges.reserve(capacity);
}

void separate_sides(InitialGraph& graph) {
  std::uint64_t next = 0;
  for (const auto side : {&Arc::source, &Arc::target}) {
    std::vector<std::uint32_t> numbers(graph.vertices);  // At first, 1 for a vertex on this side.
    for (const Arc& arc : graph.edges) numbers[arc.*side] = 1;
    for (std::uint32_t& number : numbers) {
      if (number == 1) number = static_cast<std::uint32_t>(next++);
    }
    for (Arc& arc : graph.edges) arc.*side = numbers[arc.*side];
  }
  if (next > max_initial_vertices) throw std::length_error("too many vertices");
  graph.vertices = static_cast<std::uint32_t>(next);
}

std::uint64_t make_edge_set(std::vector<Arc>& entries, bool mirror) {
  const std::size_t stored = entries.size();
  if (mirror) {
    entries.reserve(2 * stored);
    for (std::size_t i = 0; i < stored; ++i) {
      entries.push_back({entries[i].target, entries[i].source});
    }
  }
  radix_sort(entries, [](Arc arc) { return std::uint64_t{arc.source} << 32 | arc.target; });
  entries.erase(std::unique(entries.begin(), entries.end()), entries.end());
  if (entries.size() < entries.capacity() / 2) entries.shrink_to_fit();

  const auto distinct =
      std::ranges::count_if(entries, [&](Arc arc) { return !mirror || arc.source <= arc.target; });
  return stored - static_cast<std::uint64_t>(distinct);
}

}  // namespace graphbench::io
