// All that the library asks of the operating system. These calls are the only steps of an operation
// that it does not bound itself.
#pragma once

#include <atomic>
#include <cstddef>
#include <new>
#include <stdexcept>

#include "../../sync.hpp"

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace wfgraph::detail {

static_assert(sizeof(void*) == 8, "wfgraph needs 64-bit pointers");

inline constexpr std::size_t page_bytes = 4096;
inline constexpr std::size_t huge_page_bytes = std::size_t{2} << 20;

/// Links keep data above these bits. Linux hands out higher addresses only to a program that asks
/// for them, but an allocator that tags pointers, as Android's does, sets the top byte.
inline constexpr unsigned address_bits = 48;

inline bool is_plain_address(const void* address) {
  return address_of(address) >> address_bits == 0;
}

inline void require_plain_address(const void* address) {
  if (is_plain_address(address)) return;
  throw std::runtime_error(
      "wfgraph: this process has tagged pointers or addresses above 48 bits, and links need those "
      "bits; turn off heap tagging");
}

/// The bytes that a graph holds of the system's memory. A statistic, which orders nothing.
class Footprint {
 public:
  void add(std::size_t bytes) { bytes_.fetch_add(bytes, std::memory_order_relaxed); }
  void subtract(std::size_t bytes) { bytes_.fetch_sub(bytes, std::memory_order_relaxed); }
  std::size_t bytes() const { return bytes_.load(std::memory_order_relaxed); }

 private:
  alignas(cache_line) std::atomic<std::size_t> bytes_{0};
};

#ifdef __linux__
struct SystemMemory {
  // A process can have only so many mappings, so small graphs take none.
  static constexpr std::size_t smallest_mapping = std::size_t{256} << 10;

  static void* map(std::size_t bytes) {
    if (bytes < smallest_mapping) return operator new(bytes, std::align_val_t{page_bytes});
    if (bytes < huge_page_bytes) return map_anywhere(bytes);
    void* start = map_aligned(bytes);
    prefer_huge_pages(start, bytes);
    return start;
  }

  static void unmap(void* start, std::size_t bytes) {
    if (bytes < smallest_mapping) return operator delete(start, std::align_val_t{page_bytes});
    munmap(start, bytes);
  }

  // With larger pages, the kernel would round the range up and wipe a page's neighbours.
  static bool can_discard() { return sysconf(_SC_PAGESIZE) == page_bytes; }

  /// Gives pages back to the system. They stay readable, as zeros. False if they are locked in.
  static bool try_discard(void* start, std::size_t bytes) {
    return madvise(start, bytes, MADV_DONTNEED) == 0;
  }

  static void prefer_huge_pages(void* start, std::size_t bytes) {
    if (bytes >= huge_page_bytes) madvise(start, bytes, MADV_HUGEPAGE);
  }

  /// Keeps the kernel from filling a mapping's discarded pages in again, to make a huge one.
  static void forgo_huge_pages(void* start, std::size_t bytes) {
    if (bytes >= huge_page_bytes) madvise(start, bytes, MADV_NOHUGEPAGE);
  }

 private:
  static std::byte* try_map(std::size_t bytes) {
    void* start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return start != MAP_FAILED ? static_cast<std::byte*>(start) : nullptr;
  }

  static void* map_anywhere(std::size_t bytes) {
    if (void* start = try_map(bytes)) return start;
    throw std::bad_alloc();
  }

  // A huge page must be aligned, and not every kernel sees to that. So map more, and cut it down.
  static void* map_aligned(std::size_t bytes) {
    std::byte* wide = try_map(bytes + huge_page_bytes);
    if (wide == nullptr) return map_anywhere(bytes);
    const std::size_t before = (huge_page_bytes - address_of(wide)) % huge_page_bytes;
    if (before != 0) munmap(wide, before);
    munmap(wide + before + bytes, huge_page_bytes - before);
    return wide + before;
  }
};
#else
struct SystemMemory {
  static void* map(std::size_t bytes) { return operator new(bytes, std::align_val_t{page_bytes}); }
  static void unmap(void* start, std::size_t /*bytes*/) {
    operator delete(start, std::align_val_t{page_bytes});
  }
  static bool can_discard() { return false; }
  static bool try_discard(void* /*start*/, std::size_t /*bytes*/) { return false; }
  static void prefer_huge_pages(void* /*start*/, std::size_t /*bytes*/) {}
  static void forgo_huge_pages(void* /*start*/, std::size_t /*bytes*/) {}
};
#endif

/// Where a graph's pages come from: the system, unless the Sync policy has `map` and `unmap`.
/// Such a policy may have `try_discard` too.
template <class Sync>
struct VirtualMemory : SystemMemory {};

template <class Sync>
  requires requires { Sync::map(page_bytes); }
struct VirtualMemory<Sync> {
  static void* map(std::size_t bytes) { return Sync::map(bytes); }
  static void unmap(void* start, std::size_t bytes) { Sync::unmap(start, bytes); }
  static bool can_discard() {
    return requires { Sync::try_discard(nullptr, page_bytes); };
  }

  static bool try_discard([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
    if constexpr (requires { Sync::try_discard(start, bytes); }) {
      return Sync::try_discard(start, bytes);
    }
    return false;
  }

  static void forgo_huge_pages(void* /*start*/, std::size_t /*bytes*/) {}
};

/// Clears what pools have told AddressSanitizer of a range, before it is put to another use.
inline void unpoison([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef WFGRAPH_ASAN
  __asan_unpoison_memory_region(start, bytes);
#endif
}

}  // namespace wfgraph::detail
