#include "workloads/key_space.hpp"

#include "workloads/random_graph.hpp"

namespace graphbench {

KeySpace::KeySpace(KeyPolicy chosen, const InitialGraph& graph, double zipf_exponent,
                   std::uint64_t seed)
    : policy(chosen), vertices(graph.vertices) {
  Random random(seed, ~std::uint64_t{1});
  if (policy == KeyPolicy::steady) {
    steady_pairs = sample_absent_pairs(graph, graph.edges.size(), random);
    steady_pairs.insert(steady_pairs.end(), graph.edges.begin(), graph.edges.end());
  } else if (policy == KeyPolicy::zipf) {
    zipf = ZipfTable(2 * vertices, zipf_exponent, random);
  }
}

std::vector<Key> KeySpace::loading_order(std::uint64_t seed) const {
  std::vector<Key> keys(vertices);
  for (std::uint32_t vertex = 0; vertex < vertices; ++vertex) keys[vertex] = key_of(vertex);
  Random(seed, ~std::uint64_t{2}).shuffle(keys);
  return keys;
}

}  // namespace graphbench
