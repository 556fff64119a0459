// The memory of a simulated program. Which objects share a line, and which lines a cache's set,
// must not depend on the addresses that the system hands out. So while a `Use` lives, operator new
// takes from here, and lines are numbered by their offsets. Nothing is ever reused.
#pragma once

#include <cstddef>
#include <cstdint>
#include <unordered_map>

#include "harness/simulate/model/cache.hpp"

namespace graphbench {

/// What a page was allocated for.
enum class Region : std::uint8_t {
  graph,      // The graph object.
  arrays,     // What its constructor allocated.
  thread,     // What attaching a thread allocated.
  nodes,      // What operations allocated, and whatever is aligned to pages.
  elsewhere,  // Stand-ins for lines that did not come from operator new.
};

class SimulatedHeap {
 public:
  struct Page {
    Region region;
    std::uint8_t socket;  // Whose memory it is in: that of the thread that allocated it.
  };

  /// One thread's allocations. As with malloc, they lie side by side, and apart from other
  /// threads'.
  struct Arena {
    Page kind;
    std::size_t next = 0;
    std::size_t end = 0;
  };

  class Use {
   public:
    Use(SimulatedHeap& heap, Arena& arena);
    Use(const Use&) = delete;
    Use& operator=(const Use&) = delete;
    ~Use();

    void* allocate(std::size_t bytes, std::size_t alignment) const {
      return heap_.base_ + heap_.allocate(arena_, bytes, alignment);
    }

   private:
    SimulatedHeap& heap_;
    Arena& arena_;
  };

  /// One at a time in a process. What it allocates stays valid after it is gone.
  SimulatedHeap();
  SimulatedHeap(const SimulatedHeap&) = delete;
  SimulatedHeap& operator=(const SimulatedHeap&) = delete;
  ~SimulatedHeap();

  LineId line_of(const void* address) {
    const auto offset =
        reinterpret_cast<std::uintptr_t>(address) - reinterpret_cast<std::uintptr_t>(base_);
    return offset < used_ ? static_cast<LineId>(offset / line_bytes) : stand_in_for(address);
  }

  Page page_of(LineId line) const { return pages_[line / lines_per_page]; }
  std::size_t lines_used() const { return used_ / line_bytes; }
  std::size_t line_capacity() const { return capacity_ / line_bytes; }

 private:
  // These return offsets.
  std::size_t allocate(Arena& arena, std::size_t bytes, std::size_t alignment);
  std::size_t take_pages(Page kind, std::size_t bytes, std::size_t alignment);

  LineId stand_in_for(const void* address);

  std::byte* base_;
  std::size_t capacity_;
  std::size_t used_ = page_bytes;  // So that no line, and no page, has the number 0.
  ZeroedArray<Page> pages_;
  Arena stand_in_arena_{{Region::elsewhere, 0}};
  std::unordered_map<std::uintptr_t, LineId> stand_ins_;
};

}  // namespace graphbench
