// What the tests of the library's memory share. They count bytes and accesses, and time nothing.
// `memory_tests --gtest_output=json` lists the figures that they measured.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <ostream>
#include <string>
#include <utility>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/core/memory/subject.hpp"

namespace graphbench {

inline constexpr std::int64_t kib = 1 << 10;
inline constexpr std::int64_t mib = 1 << 20;

/// The count itself, or a small part of it under a sanitizer or an emulator.
constexpr std::int64_t scaled(std::int64_t count) {
#ifdef GRAPHBENCH_INSTRUMENTED
  count /= 50;
#endif
  return count;
}

inline void PrintTo(const Subject& subject, std::ostream* out) { *out << subject.name; }

class SubjectTest : public testing::TestWithParam<Subject> {
 protected:
  static std::int64_t by_layout(std::int64_t for_hash, std::int64_t for_lists) {
    return GetParam().is_list ? for_lists : for_hash;
  }
};

/// Notes a figure in the test's output, and passes it on.
inline std::int64_t recorded(const std::string& name, std::int64_t figure) {
  testing::Test::RecordProperty(name, std::to_string(figure));
  return figure;
}

inline std::int64_t bytes_of(const SubjectGraph& graph) {
  return static_cast<std::int64_t>(graph.reserved_bytes());
}

/// How far a graph's memory rose over some rounds of work.
struct Growth {
  std::int64_t total;  // From the start to the peak.
  std::int64_t late;   // From the peak of the first half to that of the whole.
};

inline Growth growth_over(const SubjectGraph& graph, std::int64_t rounds,
                          const std::function<void()>& round) {
  const std::int64_t start = bytes_of(graph);
  std::int64_t peak = start;
  std::int64_t early_peak = start;
  // A test has long failed by this growth, and should not go on to exhaust the machine.
  for (std::int64_t done = 0; done < rounds && peak - start < 512 * mib; ++done) {
    round();
    peak = std::max(peak, bytes_of(graph));
    if (done < rounds / 2) early_peak = peak;
  }
  return {peak - start, peak - early_peak};
}

/// A leak would add as much in the second half as in the first.
inline void expect_flat(Growth growth, std::int64_t bound) {
  EXPECT_LE(recorded("growth_bytes", growth.total), bound);
  EXPECT_LE(recorded("late_growth_bytes", growth.late), 512 * kib);
}

/// Calls `meanwhile` once `action` has made that many shared accesses. False if it makes no more.
inline bool interrupt(const std::function<void()>& action, int accesses,
                      const std::function<void()>& meanwhile) {
  const std::function<void()> hook = [&] {
    if (accesses-- != 0) return;
    access_hook = nullptr;
    meanwhile();
  };
  access_hook = &hook;
  action();
  return std::exchange(access_hook, nullptr) == nullptr;
}

/// Stops a lookup of `reader` once it has reserved its era, and calls `meanwhile` there.
inline void during_a_lookup(SubjectHandle& reader, const std::function<void()>& meanwhile) {
  constexpr int accesses_to_pin = 2;  // It reads the clock, and reserves that era.
  EXPECT_TRUE(interrupt([&] { reader.contains_edge(0, 1); }, accesses_to_pin, meanwhile));
}

/// Gives `hub` an edge to each key in [first, end).
inline void add_fan(SubjectHandle& g, Key hub, Key first, Key end) {
  g.add_vertex(hub);
  for (Key leaf = end; leaf-- > first;) {
    g.add_vertex(leaf);
    g.add_edge(hub, leaf);
  }
}

}  // namespace graphbench
