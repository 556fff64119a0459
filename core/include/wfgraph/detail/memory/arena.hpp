// The only place where one of the six operations asks the system for memory, and so their only
// step that this library does not bound. Slabs go back when the graph is destroyed.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdlib>
#include <memory>
#include <new>
#include <span>

#include "../../sync.hpp"

namespace wfgraph::detail {

/// One thread's source of zeroed memory. Never runs a destructor.
class Arena {
 public:
  explicit Arena(std::atomic<std::size_t>& reserved_bytes) : reserved_bytes_(reserved_bytes) {}
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;

  ~Arena() {
    while (Slab* slab = slabs_) {
      slabs_ = slab->previous;
      std::free(slab);
    }
  }

  void* allocate(std::size_t bytes, std::size_t alignment) {
    if (bytes > largest_slab / 8) {
      Space own = new_slab(bytes + alignment);
      return own.take(bytes, alignment);
    }
    if (void* memory = current_.take(bytes, alignment)) return memory;
    current_ = new_slab(std::max(next_slab_, bytes + alignment));
    next_slab_ = std::min(2 * next_slab_, largest_slab);
    return current_.take(bytes, alignment);
  }

  template <class T>
  std::span<T> create(std::size_t count) {
    T* objects = static_cast<T*>(allocate(count * sizeof(T), std::max(alignof(T), cache_line)));
    std::uninitialized_default_construct_n(objects, count);
    return {objects, count};
  }

 private:
  static constexpr std::size_t largest_slab = std::size_t{1} << 20;

  struct Slab {
    Slab* previous;
  };

  struct Space {
    void* start = nullptr;
    std::size_t left = 0;

    void* take(std::size_t bytes, std::size_t alignment) {
      void* memory = std::align(alignment, bytes, start, left);
      if (memory == nullptr) return nullptr;
      start = static_cast<std::byte*>(memory) + bytes;
      left -= bytes;
      return memory;
    }
  };

  Space new_slab(std::size_t bytes) {
    // calloc gets a large slab as untouched pages, so a huge table costs no pause to clear.
    void* memory = std::calloc(1, sizeof(Slab) + bytes);
    if (memory == nullptr) throw std::bad_alloc();
    slabs_ = new (memory) Slab{slabs_};
    reserved_bytes_.fetch_add(bytes, std::memory_order_relaxed);  // A statistic; orders nothing.
    return {slabs_ + 1, bytes};
  }

  std::atomic<std::size_t>& reserved_bytes_;
  Slab* slabs_ = nullptr;
  Space current_;
  std::size_t next_slab_ = std::size_t{16} << 10;
};

/// Tells a pool how to get fresh objects of type T: side by side, a few kilobytes at a time.
template <class T>
struct CarvedByPage {
  static std::span<T> carve(Arena& arena) { return arena.create<T>(64); }
};

}  // namespace wfgraph::detail
