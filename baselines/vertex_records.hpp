// What the hash-map peers keep for a vertex. Records are recycled and never freed, so an edge can
// tell with one load, and no second lookup, whether its target is still there.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <mutex>
#include <vector>

#include <tsl/robin_map.h>
#include <wfgraph/types.hpp>

namespace graphbench {

struct MixedHash {
  std::size_t operator()(wfgraph::Key key) const {
    const auto product = static_cast<__uint128_t>(static_cast<std::uint64_t>(key)) * multiplier;
    return static_cast<std::size_t>(product >> 64) ^ static_cast<std::size_t>(product);
  }

  static constexpr std::uint64_t multiplier = 0x9e3779b97f4a7c15;
};

class VertexRecord {
 public:
  /// One life of a record.
  struct Ref {
    const VertexRecord* record = nullptr;
    std::uint64_t generation = 0;

    bool is_live() const { return record->generation_.load() == generation; }
    friend bool operator==(Ref, Ref) = default;
  };

  using Edges = tsl::robin_map<wfgraph::Key, Ref, MixedHash>;

  VertexRecord() { edges.max_load_factor(0.75F); }

  Ref ref() const { return {this, generation_.load()}; }
  void end_life() { generation_.fetch_add(1); }

  /// Call after an insertion. Drops edges into removed vertices each time the map has doubled.
  void purge_if_due() {
    if (edges.size() < purge_at_) return;
    for (auto edge = edges.begin(); edge != edges.end();) {
      edge = edge->second.is_live() ? std::next(edge) : edges.erase(edge);
    }
    purge_at_ = std::max(first_purge, 2 * edges.size());
  }

  /// Keeps a small table, to spare the record's next life an allocation.
  void clear() {
    if (edges.bucket_count() > first_purge) {
      edges.clear();
      edges.rehash(0);
    } else if (!edges.empty()) {
      edges.clear();
    }
    purge_at_ = first_purge;
  }

 private:
  static constexpr std::size_t first_purge = 16;

  std::atomic<std::uint64_t> generation_{0};
  std::size_t purge_at_ = first_purge;

 public:
  Edges edges;  // Guarded by the map's lock on the vertex.
};

/// Hands out records in batches, so that its mutex is seldom taken.
class RecordSupply {
 public:
  static constexpr std::size_t batch = 64;

  void refill(std::vector<VertexRecord*>& cache) {
    const std::lock_guard lock(mutex_);
    while (free_.size() < batch) free_.push_back(&records_.emplace_back());
    move_last(batch, free_, cache);
  }

  void take_back(std::vector<VertexRecord*>& cache, std::size_t count) {
    const std::lock_guard lock(mutex_);
    move_last(count, cache, free_);
  }

 private:
  static void move_last(std::size_t count, std::vector<VertexRecord*>& from,
                        std::vector<VertexRecord*>& to) {
    to.insert(to.end(), from.end() - static_cast<std::ptrdiff_t>(count), from.end());
    from.resize(from.size() - count);
  }

  std::mutex mutex_;
  std::deque<VertexRecord> records_;
  std::vector<VertexRecord*> free_;
};

}  // namespace graphbench
