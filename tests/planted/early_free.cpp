// Real threads on a copy of the headers that frees nodes without asking who holds them. A sanitizer
// must stop this program.
#include <thread>

#include <wfgraph/wfgraph.hpp>

int main() {
  wfgraph::OwfWoh graph({.tuning = wfgraph::Tuning::eager()});
  const auto churn = [&] {
    auto g = graph.attach();
    for (wfgraph::Key round = 0; round < 5'000'000; ++round) {
      g.add_vertex(round % 7);
      g.remove_vertex(round % 5);
      g.contains_vertex(7);
    }
  };
  const std::jthread other(churn);
  churn();
}
