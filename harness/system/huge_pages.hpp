#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>
#include <new>
#include <vector>

namespace graphbench {

/// Has glibc's malloc ask for transparent huge pages, in the programs that this process executes
/// from now on. False if it has inherited that setting. The process must have one thread.
bool pass_on_huge_pages_for_malloc();

/// Puts the whole of an array on transparent huge pages, where the system grants them. The memory
/// is freshly mapped, since any that malloc has used before would keep its small pages.
template <class Item>
struct HugePageAllocator {
  using value_type = Item;

  HugePageAllocator() = default;
  template <class Other>
  explicit HugePageAllocator(const HugePageAllocator<Other>& /*other*/) {}

  Item* allocate(std::size_t count) {
    const std::size_t bytes = bytes_for(count);
    std::size_t space = bytes + huge_page;
    void* mapped =
        ::mmap(nullptr, space, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) throw std::bad_alloc();
    void* start = mapped;
    std::align(huge_page, bytes, start, space);
    if (start != mapped) ::munmap(mapped, bytes + huge_page - space);
    ::munmap(static_cast<std::byte*>(start) + bytes, space - bytes);
    ::madvise(start, bytes, MADV_HUGEPAGE);  // Only a hint; may fail.
    return static_cast<Item*>(start);
  }

  void deallocate(Item* items, std::size_t count) { ::munmap(items, bytes_for(count)); }

  friend bool operator==(HugePageAllocator, HugePageAllocator) = default;

 private:
  static constexpr std::size_t huge_page = std::size_t{2} << 20;

  static std::size_t bytes_for(std::size_t count) {
    return (count * sizeof(Item) / huge_page + 1) * huge_page;
  }
};

template <class Item>
using HugePageVector = std::vector<Item, HugePageAllocator<Item>>;

}  // namespace graphbench
