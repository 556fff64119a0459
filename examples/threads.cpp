#include <iostream>
#include <thread>
#include <vector>

#include <wfgraph/wfgraph.hpp>

int main() try {
  wfgraph::WfHash graph;
  graph.attach().add_vertex(0);

  std::vector<std::thread> threads;
  for (wfgraph::Key key = 1; key <= 4; ++key) {
    threads.emplace_back([&graph, key] {
      auto g = graph.attach();  // A handle for each task.
      g.add_vertex(key);
      g.add_edge(0, key);
    });
  }
  for (std::thread& thread : threads) thread.join();

  auto g = graph.attach();
  g.remove_vertex(4);  // Takes the edge (0, 4) with it.
  const auto snapshot = g.snapshot();
  g.remove_edge(0, 1);  // The snapshot keeps it.

  wfgraph::Key sum = 0;
  snapshot.for_each_neighbor(0, [&](wfgraph::Key key) { sum += key; });
  std::cout << sum << '\n';              // 6
} catch (const std::exception& error) {  // Out of memory, or of thread slots.
  std::cerr << error.what() << '\n';
  return 1;
}
