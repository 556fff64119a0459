// What an access costs: the caches, and who holds each line.
//
//     core                      socket                  machine
//     [ TLB | L1 | L2 ] ----.
//     [ TLB | L1 | L2 ] ----+-- [ L3 | memory ] ---- the other sockets
//
// A core may write a line only while no other holds it. Taking it from the others raises its
// version, which invalidates all their copies at once. A line makes one move at a time, so those
// who want a contended line queue for it.
#pragma once

#include <cstdint>
#include <optional>
#include <source_location>
#include <span>
#include <vector>

#include "baselines/emulated_atomic.hpp"
#include "harness/simulate/model/cache.hpp"
#include "harness/simulate/model/heap.hpp"
#include "harness/simulate/model/machine.hpp"

namespace graphbench {

class MemorySystem {
 public:
  /// Starts as all zeros.
  struct Line {
    double busy_until;
    std::uint64_t sockets;  // A bit for each that may have a copy.
    std::uint32_t holder;   // `nobody`, `several`, or one more than the only core with a copy.
    std::uint32_t writer;   // `nobody`, or one more than the CPU whose write no other has seen.
    LineVersion version;
    bool is_dirty;

    double contended_ns;  // Spent on moving it between threads, or in its queue.
    std::source_location last_write;
  };

  struct Price {
    Constant source = Constant::l1;
    double ns = 0;
    double queued_ns = 0;
    bool misses_tlb = false;
    bool is_transfer = false;  // Caused by another thread's use of the line.
  };

  MemorySystem(const Machine& machine, const SimulatedHeap& heap);

  void set_constants(const Constants& constants);

  // A read has no `write`. The first two make the access only if no other CPU could notice it.

  [[gnu::always_inline]] bool try_l1(Cpu cpu, LineId id, const Write* write) {
    Line& line = lines_[id];
    const bool hits = needs_no_move(cpu, line, write) && cores_[cpu.core].l1.use(id, line.version);
    if (hits && write != nullptr) note_write(cpu, line, *write);
    return hits;
  }

  std::optional<Price> try_l2(Cpu cpu, LineId id, const Write* write);
  Price access(Cpu cpu, LineId id, const Write* write, double now);

  /// Indexed by LineId.
  std::span<Line> lines() { return {lines_.get(), heap_.lines_used()}; }

 private:
  static constexpr std::uint32_t nobody = 0;
  static constexpr std::uint32_t several = ~std::uint32_t{0};

  struct Core {
    bool has(LineId id, LineVersion version) const {
      return l1.has(id, version) || l2.has(id, version);
    }

    /// Only for an access that misses the L1 cache, which reaches much less far than the TLB.
    bool misses_tlb(LineId id) {
      const auto page = static_cast<LineId>(id / lines_per_page);
      if (tlb.use(page)) return false;
      tlb.fill(page);
      return true;
    }

    Cache tlb, l1, l2;
  };

  static std::uint64_t socket_bit(Cpu cpu) { return std::uint64_t{1} << cpu.package; }

  static bool needs_no_move(Cpu cpu, const Line& line, const Write* write) {
    if ((line.writer != nobody) & (line.writer != cpu.id + 1)) return false;
    return write == nullptr || (line.holder == cpu.core + 1 && line.sockets == socket_bit(cpu));
  }

  static void note_write(Cpu cpu, Line& line, const Write& write) {
    line.writer = cpu.id + 1;
    line.is_dirty = true;
    if (write.site.line() != 0) line.last_write = write.site;
  }

  Price fetch(Cpu cpu, LineId id);
  void invalidate_others(Cpu cpu, Line& line, Price& price) const;
  Price price_of(Constant source, bool is_transfer = false) const;

  const SimulatedHeap& heap_;
  Constants constants_;
  std::vector<Core> cores_;
  std::vector<Cache> l3_;
  ZeroedArray<Line> lines_;
};

}  // namespace graphbench
