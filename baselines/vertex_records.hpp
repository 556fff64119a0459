// What the hash-map peers keep for a vertex. Records are recycled and never freed, so an edge can
// tell with one load, and no second lookup, whether its target is still there.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <mutex>
#include <type_traits>
#include <vector>

#include <wfgraph/types.hpp>

namespace graphbench {

struct MixedHash {
  using is_avalanching = std::true_type;  // Or Boost would mix it again.

  std::size_t operator()(wfgraph::Key key) const {
    const auto product = static_cast<__uint128_t>(static_cast<std::uint64_t>(key)) * multiplier;
    return static_cast<std::size_t>(product >> 64) ^ static_cast<std::size_t>(product);
  }

  static constexpr std::uint64_t multiplier = 0x9e3779b97f4a7c15;
};

/// One life of a record, in one word, so that an edge with its key takes 16 bytes.
///
///   [ the record's cache line : 42 | generation : 22 ]
class RecordLife {
 public:
  RecordLife() = default;

  static RecordLife first_of(const std::atomic<RecordLife>& current) {
    return RecordLife(reinterpret_cast<std::uint64_t>(&current) / line_bytes * generations);
  }

  RecordLife next() const { return RecordLife(word_ + 1); }
  bool is_last() const { return next().word_ % generations == 0; }

  bool is_live() const {
    const auto* current =
        reinterpret_cast<std::atomic<RecordLife>*>(word_ / generations * line_bytes);
    return current->load() == *this;
  }

  friend bool operator==(RecordLife, RecordLife) = default;

  static constexpr std::size_t line_bytes = 64;

 private:
  static constexpr std::uint64_t generations = 1 << 22;

  explicit RecordLife(std::uint64_t word) : word_(word) {}

  std::uint64_t word_ = 0;
};

/// `Edges` maps a target's key to its RecordLife.
template <class Edges>
class alignas(RecordLife::line_bytes) VertexRecord {
 public:
  RecordLife life() const { return life_.load(); }
  void end_life() { life_.store(life().next()); }

  /// Call after an insertion. Drops edges into removed vertices each time the map has doubled.
  void purge_if_due() {
    if (edges.size() < purge_at_) return;
    for (auto edge = edges.begin(); edge != edges.end();) {
      if (edge->second.is_live()) {
        ++edge;
      } else {
        edge = edges.erase(edge);
      }
    }
    purge_at_ = std::max(first_purge, 2 * edges.size());
  }

  /// Keeps a small table, to spare the record's next life an allocation.
  void clear() {
    if (edges.bucket_count() > largest_kept) {
      edges.clear();
      edges.rehash(0);
    } else if (!edges.empty()) {
      edges.clear();
    }
    purge_at_ = first_purge;
  }

 private:
  static constexpr std::size_t first_purge = 16;
  static constexpr std::size_t largest_kept = 31;

  std::atomic<RecordLife> life_{RecordLife::first_of(life_)};  // First: it must start the line.
  std::size_t purge_at_ = first_purge;

 public:
  Edges edges;  // Guarded by the map's lock on the vertex.
};

/// Hands out records in batches, so that its mutex is seldom taken.
template <class Record>
class RecordSupply {
 public:
  static constexpr std::size_t batch = 64;

  void refill(std::vector<Record*>& cache) {
    const std::lock_guard lock(mutex_);
    while (free_.size() < batch) free_.push_back(&records_.emplace_back());
    move_last(batch, free_, cache);
  }

  void take_back(std::vector<Record*>& cache, std::size_t count) {
    const std::lock_guard lock(mutex_);
    move_last(count, cache, free_);
  }

 private:
  static void move_last(std::size_t count, std::vector<Record*>& from, std::vector<Record*>& to) {
    to.insert(to.end(), from.end() - static_cast<std::ptrdiff_t>(count), from.end());
    from.resize(from.size() - count);
  }

  std::mutex mutex_;
  std::deque<Record> records_;
  std::vector<Record*> free_;
};

}  // namespace graphbench
