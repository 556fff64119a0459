#pragma once

#include <cstdint>
#include <string_view>

#include "harness/graph/any_graph.hpp"

namespace graphbench {

enum class Family : std::uint8_t {
  paper,      // Sorted lists: an operation takes time linear in the number of vertices.
  other,      // Any other graph.
  yardstick,  // No graph; its answers are not checked.
};

struct Implementation {
  std::string_view name;
  Family family = Family::other;
  std::string_view description;
  GraphFactory make = nullptr;            // Null if this build lacks it.
  GraphFactory make_scheduled = nullptr;  // Null if its insides cannot be scheduled.
  GraphFactory make_simulated = nullptr;  // The same, or a sequential graph under that policy.
  bool is_sequential = false;
  std::string_view packages = {};  // What a build that lacks it needs.

  /// The paper's pseudo-code, known to be wrong. It is chosen by name only, and its sentinels take
  /// the least and the greatest key.
  bool is_printed = false;

  bool is_by_name_only = false;   // `--impl all` leaves it out.
  bool wants_huge_pages = false;  // From malloc. wfgraph maps its own.
  bool is_optimised = true;       // Only another project's graph says that it is not.

  bool is_graph() const { return family != Family::yardstick; }
  bool is_schedulable() const { return make_scheduled != nullptr; }
  bool can_be_simulated() const { return make_simulated != nullptr; }
  bool has_snapshots() const { return make != nullptr && graphbench::has_snapshots(make); }
  bool can_schedule_snapshots() const { return is_schedulable() && has_snapshots(); }

  Extras extras() const { return make != nullptr ? graphbench::extras(make) : Extras{}; }
  bool has_values() const { return extras().values; }
  bool has_in_edges() const { return extras().in_edges; }

  bool is_from_library() const {
    return make != nullptr && make({.max_threads = 1})->is_from_library();
  }
};

}  // namespace graphbench
