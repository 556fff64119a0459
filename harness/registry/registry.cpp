#include "harness/registry/registry.hpp"

#include <algorithm>
#include <string>

#include "harness/registry/groups.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {

[[gnu::weak]] std::span<const Implementation> own_graphs() { return {}; }

std::span<const Implementation> registry() {
  static const std::vector<Implementation> implementations = [] {
    std::vector<Implementation> all;
    for (const auto group : {locking_lists(), nonblocking_lists(), hash_tables(), valued_tables(),
                             two_way_tables(), peers(), printed_lists(), others()}) {
      all.insert(all.end(), group.begin(), group.end());
    }
    for (const Implementation& own : own_graphs()) {
      if (std::ranges::count(all, own.name, &Implementation::name) != 0) {
        throw InputError("two implementations are named " + std::string(own.name) +
                         "; give graphbench_add_graph another name");
      }
      all.push_back(own);
    }
    return all;
  }();
  return implementations;
}

const Implementation* find_implementation(std::string_view name) {
  for (const Implementation& implementation : registry()) {
    if (implementation.name == name) return &implementation;
  }
  return nullptr;
}

std::vector<const Implementation*> available_graphs() {
  std::vector<const Implementation*> graphs;
  for (const Implementation& implementation : registry()) {
    if (implementation.make != nullptr && implementation.is_graph() && !implementation.is_printed) {
      graphs.push_back(&implementation);
    }
  }
  return graphs;
}

}  // namespace graphbench
