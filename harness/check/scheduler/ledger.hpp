// The nodes that a scheduled graph's pools have handed out. While a ledger exists, the scheduled
// policy reports to it, and it may refuse the graph memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <set>

#include "workloads/random.hpp"

namespace graphbench {

struct Scarcity {
  unsigned refusal_odds = 0;  // One allocation in this many is refused; none if it is zero.
  std::size_t most_mapped_bytes = std::numeric_limits<std::size_t>::max();
  std::uint64_t seed = 0;
};

class Ledger {
 public:
  using Nodes = std::map<const void*, std::size_t>;  // With their bytes.

  Ledger() { installed = this; }
  Ledger(const Ledger&) = delete;
  Ledger& operator=(const Ledger&) = delete;
  ~Ledger() { uninstall(); }

  static void uninstall() { installed = nullptr; }

  void set_scarcity(const Scarcity& scarcity);

  /// Null once the arena is used up. Its addresses are the same in every run, up to a high power of
  /// two. Pools and undo logs index by address, so a schedule would not replay without that.
  void* map(std::size_t bytes);
  static bool is_in_arena(const void* pages);

  // This and `map` may throw std::bad_alloc. Memory that is given out or wiped while a node in it
  // is in use is a fault.
  void allocate(const void* node, std::size_t bytes);
  void unmap(std::size_t bytes) { mapped_bytes_ -= bytes; }
  void free(const void* node) { in_use_.erase(node); }
  void discard(const void* start, std::size_t bytes) const;

  /// An audit reports each node that it can reach.
  void reach(const void* node) { reached_.insert(node); }

  /// The nodes in use that `audit` does not reach. Throws std::logic_error if it reaches a free
  /// one.
  Nodes unreached_by(const std::function<void()>& audit);

  /// Whether a graph may have had to abandon garbage, for want of a bag to note it in.
  bool has_refused_a_bag() const { return has_refused_a_bag_; }

  // A pool has no other way to find it.
  static inline thread_local constinit Ledger* installed = nullptr;

 private:
  bool overlaps_a_node(const void* start, std::size_t bytes) const;

  Scarcity scarcity_;
  Random luck_{0};
  std::size_t mapped_bytes_ = 0;
  std::size_t arena_used_ = 0;
  bool has_refused_a_bag_ = false;
  Nodes in_use_;
  std::set<const void*> reached_;
};

}  // namespace graphbench
