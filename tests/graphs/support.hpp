// One suite covers every graph in the registry, so a new one is tested as soon as it is listed.
#pragma once

#include <algorithm>
#include <functional>
#include <ostream>
#include <string>
#include <thread>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "harness/registry/registry.hpp"

namespace graphbench {

#ifdef GRAPHBENCH_INSTRUMENTED
inline constexpr int effort = 1;
#else
inline constexpr int effort = 5;
#endif

class GraphTest : public testing::TestWithParam<const Implementation*> {
 protected:
  static std::unique_ptr<AnyGraph> make(const wfgraph::Options& options = {}) {
    return GetParam()->make(options);
  }
};

inline auto graphs_where(const std::function<bool(const Implementation&)>& qualifies) {
  auto graphs = available_graphs();
  std::erase_if(graphs, [&](const Implementation* graph) { return !qualifies(*graph); });
  return testing::ValuesIn(graphs);
}

inline std::string graph_name(const testing::TestParamInfo<const Implementation*>& info) {
  std::string name(info.param->name);
  std::ranges::replace(name, '-', '_');
  return name;
}

inline void PrintTo(Result result, std::ostream* out) { *out << name_of(result); }

inline void in_parallel(unsigned count, const std::function<void(unsigned)>& work) {
  std::vector<std::jthread> threads;
  threads.reserve(count);
  for (unsigned thread = 0; thread < count; ++thread) threads.emplace_back(work, thread);
}

}  // namespace graphbench
