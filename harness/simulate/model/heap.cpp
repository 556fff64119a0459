#include "harness/simulate/model/heap.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "harness/system/machine.hpp"

namespace graphbench {
namespace {

constexpr std::size_t arena_bytes = 16 * page_bytes;
constexpr std::size_t heap_alignment = std::size_t{2} << 20;
constexpr std::size_t most_heap_bytes = std::size_t{128} << 30;  // A LineId has 32 bits.

// Operator new has no other way to find it.
thread_local constinit const SimulatedHeap::Use* heap_in_use = nullptr;

// The heaps of a process lie one after another in a range that is never unmapped. So operator
// delete can tell their memory at any time, such as the text of an exception that outlives one.
constinit std::uintptr_t heaps_begin = 0;
constinit std::uintptr_t heaps_next = 0;
constinit std::uintptr_t heaps_end = 0;

constexpr std::size_t round_up(std::size_t bytes, std::size_t step) {
  return (bytes + step - 1) / step * step;
}

std::size_t heap_reservation_bytes() {
  std::size_t bytes = std::min<std::size_t>(physical_memory_bytes(), most_heap_bytes);
  // These limits count even pages that are never touched. The model's record of the heap's lines is
  // nearly as large as the heap, and the rest of the process needs room too.
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0) bytes = std::min<rlim_t>(bytes, limit.rlim_cur / 4);
  }
  return bytes;
}

std::byte* start_of_next_heap() {
  if (heaps_begin == 0) {
    const std::size_t bytes = heap_reservation_bytes();
    heaps_begin = heaps_next =
        reinterpret_cast<std::uintptr_t>(reserve_zeroed<std::byte>(bytes).release());
    heaps_end = heaps_begin + bytes;
  }
  heaps_next = round_up(heaps_next, heap_alignment);
  if (heaps_next >= heaps_end) throw std::bad_alloc();
  return reinterpret_cast<std::byte*>(heaps_next);
}

void* allocate_anywhere(std::size_t bytes, std::size_t alignment) {
  bytes = std::max<std::size_t>(bytes, 1);
  if (heap_in_use != nullptr) return heap_in_use->allocate(bytes, alignment);
  void* memory = nullptr;
  if (alignment <= alignof(std::max_align_t)) {
    memory = std::malloc(bytes);
  } else if (posix_memalign(&memory, alignment, bytes) != 0) {
    memory = nullptr;
  }
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void free_anywhere(void* memory) {
  const auto address = reinterpret_cast<std::uintptr_t>(memory);
  if (address < heaps_begin || address >= heaps_end) std::free(memory);
}

}  // namespace

SimulatedHeap::Use::Use(SimulatedHeap& heap, Arena& arena) : heap_(heap), arena_(arena) {
  heap_in_use = this;
}

SimulatedHeap::Use::~Use() { heap_in_use = nullptr; }

SimulatedHeap::SimulatedHeap()
    : base_(start_of_next_heap()),
      capacity_((heaps_end - heaps_next) / page_bytes * page_bytes),
      pages_(reserve_zeroed<Page>(capacity_ / page_bytes)) {}

SimulatedHeap::~SimulatedHeap() { heaps_next += used_; }

std::size_t SimulatedHeap::allocate(Arena& arena, std::size_t bytes, std::size_t alignment) {
  const Page kind = arena.kind;
  if (kind.region == Region::graph) {
    arena.kind.region = Region::arrays;
    return take_pages(kind, bytes, alignment);
  }
  if (alignment >= page_bytes) return take_pages({Region::nodes, kind.socket}, bytes, alignment);
  if (bytes > arena_bytes / 4) return take_pages(kind, bytes, alignment);

  std::size_t start = round_up(arena.next, alignment);
  if (start + bytes > arena.end) {
    start = take_pages(kind, arena_bytes, alignment);
    arena.end = start + arena_bytes;
  }
  arena.next = start + bytes;
  return start;
}

std::size_t SimulatedHeap::take_pages(Page kind, std::size_t bytes, std::size_t alignment) {
  const std::size_t start = round_up(used_, alignment);
  if (start > capacity_ || bytes > capacity_ - start) throw std::bad_alloc();
  used_ = start + round_up(bytes, page_bytes);
  std::fill(pages_.get() + start / page_bytes, pages_.get() + used_ / page_bytes, kind);
  return start;
}

// Such lines are numbered in the order of their first use, which no address enters into.
LineId SimulatedHeap::stand_in_for(const void* address) {
  LineId& line = stand_ins_[reinterpret_cast<std::uintptr_t>(address) / line_bytes];
  if (line == 0) {
    line = static_cast<LineId>(allocate(stand_in_arena_, line_bytes, line_bytes) / line_bytes);
  }
  return line;
}

}  // namespace graphbench

// The standard library's other forms, for arrays and without exceptions, call these.

void* operator new(std::size_t bytes) {
  return graphbench::allocate_anywhere(bytes, alignof(std::max_align_t));
}

void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return graphbench::allocate_anywhere(bytes, static_cast<std::size_t>(alignment));
}

void operator delete(void* memory) noexcept { graphbench::free_anywhere(memory); }

void operator delete(void* memory, std::size_t /*bytes*/) noexcept {
  graphbench::free_anywhere(memory);
}

void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept {
  graphbench::free_anywhere(memory);
}
